"""Wind that has a place: footprints, and their sources."""

__all__: list[str] = []  # none of its names is promised to stay
