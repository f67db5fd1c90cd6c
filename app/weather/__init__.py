"""Studies of a weather station."""
