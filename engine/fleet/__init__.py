"""Many lines at once: their joint losses, and one storm over them all."""
