"""Placing rows that have no position at their town or postcode, offline."""
