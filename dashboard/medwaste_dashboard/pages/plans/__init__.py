"""Which plan? The front, the map and the picked plan in detail."""
