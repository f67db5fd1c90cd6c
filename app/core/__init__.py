"""What every use case rests on: the workspace, its settings, options, and stored results."""
