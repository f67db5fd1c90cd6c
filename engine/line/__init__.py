"""Tower fragility, cascades and line risk."""
