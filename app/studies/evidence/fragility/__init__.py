"""Fragility curves fitted to trials, and saved for the studies of lines and masts."""
