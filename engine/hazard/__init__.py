"""Wind that has a place: footprints, and their sources."""
