"""The errors and warnings that canonical tables can have."""
