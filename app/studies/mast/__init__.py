"""Studies of single masts."""
