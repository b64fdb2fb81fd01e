"""Saved work: scenarios, runs and the bin."""
