"""Publishers' formats, recognised by content."""
