"""Repair operators: they put removed visits back."""
