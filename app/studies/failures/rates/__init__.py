"""Failure rates, repair times and unavailability."""
