"""Which strategy is cheapest over a line's life."""
