"""Selecting the usable rows of a list, and warning about what was left out."""
