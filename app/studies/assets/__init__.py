"""Studies of the condition of assets, and of spares for them."""
