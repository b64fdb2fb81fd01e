"""What several pages draw: charts, maps, controls and messages."""
