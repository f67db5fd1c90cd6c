"""Grid studies, from the store to a stored result."""
