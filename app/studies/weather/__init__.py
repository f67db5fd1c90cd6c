"""Studies of a station's climate."""
