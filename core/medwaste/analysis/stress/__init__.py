"""Stress tests of one plan: more waste, varying waste, and outages."""
