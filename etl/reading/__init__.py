"""The one table reader: any usual file in, typed and checked rows out."""
