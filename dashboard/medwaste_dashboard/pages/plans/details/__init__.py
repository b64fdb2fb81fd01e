"""The tabs under the front and the map. Each module has `show(front, number)`."""
