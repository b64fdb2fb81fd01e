"""Choosing which centers to open: rank sets by an estimate, then try the best with real routes."""
