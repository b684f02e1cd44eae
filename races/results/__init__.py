"""From stored finishes to the results that sailors read, with the sum behind each."""
