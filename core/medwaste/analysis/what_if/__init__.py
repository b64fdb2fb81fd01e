"""Changing a scenario, and what the change does to its front."""
