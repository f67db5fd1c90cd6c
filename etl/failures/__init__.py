"""From the register and the outage log to exposure, failures and lifetimes. The set work is SQL."""
