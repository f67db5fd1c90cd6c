"""Keeping a workspace fresh and safe: refresh, check, backup and restore."""
