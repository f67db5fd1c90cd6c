"""Studies of the outage log and of lifetimes."""
