"""Studies of all lines together."""
