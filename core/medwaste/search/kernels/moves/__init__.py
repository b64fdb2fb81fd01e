"""Moves that change routes or centers without removing a visit."""
