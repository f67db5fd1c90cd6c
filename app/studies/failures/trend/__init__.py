"""Whether failure rates are changing."""
