"""Studies of substations."""
