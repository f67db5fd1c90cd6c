"""A stored grid with its supply, its links to the register, and the wind on its branches."""
