"""One wind on one line."""
