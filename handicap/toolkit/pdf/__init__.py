"""The house style of the PDFs."""
