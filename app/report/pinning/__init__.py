"""Pinning the report on a closed year, and holding later reports against it."""
