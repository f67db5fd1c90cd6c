"""What causes failures, and how many come together."""
