"""The Severity Risk Index."""
