"""The panel beside the map: what is selected, and the figures of it that can be changed."""
