"""Legs that have no road yet, and whose straight line would cross open water."""
