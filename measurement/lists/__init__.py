"""The rating list and the whole register, as a PDF or a spreadsheet."""
