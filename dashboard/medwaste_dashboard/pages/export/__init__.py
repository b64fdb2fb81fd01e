"""Hand it on: downloads of the picked plan."""
