"""Planning a budget across the fleet."""
