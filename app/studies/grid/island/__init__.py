"""Defensive islanding."""
