"""The little Markdown that the generated pages need."""

import re

from gridward.app.core.options.reading import number_text

GENERATED = "Generated from the program's declarations by `make reference`."


def plain(text):
    """On one line, with nothing outside its code spans that Markdown would act on."""
    parts = re.split(r"(`[^`]*`)", " ".join(text.split()))
    parts[::2] = [re.sub(r"[*<]", r"\\\g<0>", part) for part in parts[::2]]
    return "".join(parts)


def codes(names):
    return ", ".join(f"`{name}`" for name in names)


def link(heading, page=""):
    anchor = re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
    return f"[{heading}]({page}#{anchor})"


def table(header, rows):
    lines = [" | ".join(cell.replace("|", r"\|") for cell in row) for row in (header, *rows)]
    head, *body = (f"| {line} |" for line in lines)
    return "\n".join([head, "|---" * len(header) + "|", *body]) if body else ""


def span(least, most):
    if least is None:
        return "" if most is None else f"at most {number_text(most)}"
    return f"{number_text(least)} " + ("or more" if most is None else f"to {number_text(most)}")


def sentences(*parts):
    return " ".join(part[0].upper() + part[1:].removesuffix(".") + "." for part in parts if part)


def page(*blocks):
    return "\n\n".join(block.strip() for block in blocks if block) + "\n"
