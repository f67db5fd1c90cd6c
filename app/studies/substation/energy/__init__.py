"""A substation's energy and peaks."""
