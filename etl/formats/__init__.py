"""Publishers' own file formats, recognised by their content."""
