"""The error for input that cannot give a trustworthy answer."""

from gridward.engine.diagnostics import Diagnostic, template


class InputError(ValueError):
    """A file, option or argument is unusable. The message names the cause and the way out.

    `fix` is a template, as that of a `Diagnostic`. To say where it happened, and keep the fix,
    raise `error.about("Line", name)` or `InputError(f"{place}: " + error.diagnostic)`.

    >>> error = InputError("It has no station.", fix="Pass {station}.", code="no_station")
    >>> str(error.about("Line", "L1")), error.about("Line", "L1").diagnostic.code
    ('Line L1: It has no station. Pass --station.', 'no_station')
    """

    def __init__(self, cause: str = "", *, fix: str = "", code: str = "") -> None:
        said = Diagnostic.of(cause)
        super().__init__(
            (said + " " * bool(said) + template(fix) if fix else said).but(code=code or said.code)
        )

    @property
    def diagnostic(self) -> Diagnostic:
        """The message with its type, to be shown or to become a warning."""
        return Diagnostic.of(self.args[0])

    def about(self, noun: str, *names: object) -> "InputError":
        return InputError(self.diagnostic.about(noun, *names))
