"""What pages, forms, PDFs and the API are built from. It knows no model."""
