"""The store: its tables, views, format versions and locking."""
