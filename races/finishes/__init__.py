"""Recording finishes at the desk, on paper or through the API, and closing a race with DNF and DNC."""
