"""One module a page, each with a `show()`. Its docstring's first line stands under its title."""
