"""A planner's own schedule: read, evaluated, and held against a front."""
