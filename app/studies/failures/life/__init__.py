"""A life distribution, the failures to expect, and the cheapest replacement age."""
