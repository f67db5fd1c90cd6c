"""A grid's yearly loss of load."""
