"""Fitting the hazard at a station."""
