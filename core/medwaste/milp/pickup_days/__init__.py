"""Stage 1: the MILP that chooses the days on which the search starts."""
