"""From stored finishes to results that can be shown, frozen and explained."""
