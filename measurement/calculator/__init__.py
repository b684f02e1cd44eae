"""The public calculator: what another sail or propeller would do to a factor."""
