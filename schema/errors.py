"""The error for a store that cannot be opened, read or written."""


class StoreError(RuntimeError):
    """The message names the cause and the way out. A change that raised it was not applied."""
