"""A file ready to be read: the user's own, or a member unpacked from an archive."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class SourceFile:
    name: str
    """The file's or member's own name, without folders or a compression suffix."""
    path: Path
    within: str = ""
    """The name of the folder that held it; at the top of an archive, the archive's."""
    encoding: str | None = None
    """What the user says that its text is in."""
    last_code_page: str | None = None
    """That of its last version, which stands in for a guess."""

    def head(self, size_bytes: int = 8192) -> bytes:
        with self.path.open("rb") as file:
            return file.read(size_bytes)
