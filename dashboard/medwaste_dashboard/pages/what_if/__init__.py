"""What if? Trying a change, sweeping a parameter, and comparing plans."""
