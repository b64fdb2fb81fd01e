"""Cells, headers and keywords as people write them, brought into one canonical spelling."""
