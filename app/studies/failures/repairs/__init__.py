"""How long failures and area-wide disturbances last."""
