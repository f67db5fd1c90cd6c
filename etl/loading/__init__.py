"""The one write path: from parsed rows to a load that is stored whole and can be undone."""
