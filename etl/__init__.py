"""From files to the store: readers, validation, loading and refresh."""
