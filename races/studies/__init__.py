"""The fairness report and the what-ifs, from the club's own races."""
