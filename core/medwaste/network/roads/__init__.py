"""Real roads from a map file or an OSRM server, kept in the scenario's `legs` table."""
