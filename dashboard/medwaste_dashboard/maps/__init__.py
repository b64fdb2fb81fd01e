"""The command that makes the file of coasts and borders. Maps are drawn by `components.maps`."""
