"""The yearly risk of all lines, ranked."""
