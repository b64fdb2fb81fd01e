"""Turning coordinates as people write them into degrees, and checking where they lie."""
