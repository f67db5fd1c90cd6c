"""The manual's generated pages, in docs/reference."""

from tests.docs.reference.commands import commands_text
from tests.docs.reference.dictionary import dictionary_text
from tests.docs.reference.files import files_text
from tests.docs.reference.settings import settings_text


def generated(workspace):
    """Each page's text, by its file's name."""
    return {
        "commands.md": commands_text(),
        "files.md": files_text(),
        "settings.md": settings_text(),
        "data-dictionary.md": dictionary_text(workspace),
    }
