"""One storm, past or forecast, over all lines."""
