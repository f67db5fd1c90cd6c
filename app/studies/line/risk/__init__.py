"""A line's yearly risk in a station's climate."""
