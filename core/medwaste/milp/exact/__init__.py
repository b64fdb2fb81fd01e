"""The exact method, which proves the front of a small scenario."""
