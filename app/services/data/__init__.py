"""Getting data in and out of a workspace."""
