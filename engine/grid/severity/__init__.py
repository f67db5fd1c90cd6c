"""The Severity Risk Index: the load expected to be shed in the next hour (Trakas, 2018)."""
