"""The steps of the import page: upload, ask, preview, load."""
