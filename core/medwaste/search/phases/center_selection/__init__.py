"""Choosing which centers to open: rank sets by an estimate, then race them with real routes."""
