"""Substations' indices from their outage record."""
