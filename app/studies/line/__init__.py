"""Studies of a line."""
