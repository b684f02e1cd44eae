"""What every import shares: the upload, the preview, and taking it back."""
