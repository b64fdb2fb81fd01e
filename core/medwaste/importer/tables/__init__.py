"""Building each of a scenario's tables: from a list, or from placeholders where there is none."""
