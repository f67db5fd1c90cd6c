"""The thermal rating of a line."""
