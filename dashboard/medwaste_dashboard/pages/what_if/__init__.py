"""Compare: two plans, sweeps, and today's schedule."""
