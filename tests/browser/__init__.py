"""A package, so that its browser and server stop with its last test."""
