"""Will it hold? Stress tests of the picked plan."""
