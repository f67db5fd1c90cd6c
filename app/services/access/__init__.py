"""Who may use a shared web app, and for what."""
