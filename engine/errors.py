"""The error for input that cannot give a trustworthy answer."""


class InputError(ValueError):
    """A file, option or argument is unusable. The message names the cause and the way out."""
