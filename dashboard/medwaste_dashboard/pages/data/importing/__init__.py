"""The guided import of a list of facilities or centers."""
