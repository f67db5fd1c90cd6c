"""Lines' outage rates against the wind, beside the collapse rates that their curves give."""
