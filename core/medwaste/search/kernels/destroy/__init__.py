"""Destroy operators: they take visits out of the working plan."""
