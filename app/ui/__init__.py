"""The web app: pages that call the use cases and compute nothing."""
