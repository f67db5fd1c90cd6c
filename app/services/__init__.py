"""All that is no study: importing, the register, maintenance, sign-in and jobs."""
