"""What a sailor sees once she has chosen her boat: her next start, her seasons and her calendar."""
