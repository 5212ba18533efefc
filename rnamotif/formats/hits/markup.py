"""Pieces of HTML that the parts of the report share."""

import base64
import hashlib
from collections.abc import Iterable
from html import escape
from importlib.resources import files

from rnamotif.formats.drawings.nucleotides import ELLIPSIS
from rnamotif.formats.drawings.wording import visible

_LONGEST_TEXT = 200


def head(title: str, script: str, styles: str = "") -> str:
    """What follows the doctype, up to the body, in a page that may run only this script."""
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    styles = files(__package__).joinpath("report.css").read_text("utf-8") + styles
    return (
        '<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>rnamotif: {title}</title>\n<style>\n{styles}</style>\n</head>\n<body>\n"
    )


def text(words: str) -> str:
    """Safe in an element or an attribute, and cut if it is long."""
    cut = words[:_LONGEST_TEXT] + ELLIPSIS * (len(words) > _LONGEST_TEXT)
    return escape(visible(cut))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def table(columns: Iterable[tuple[str, str]], rows: Iterable[str]) -> str:
    """Each column has a title, and is "text" or "number", which decides how it sorts."""
    head = "".join(f'<th class="{kind}"><button>{title}</button></th>' for title, kind in columns)
    return (
        f'<div class="scroll"><table>\n<thead><tr>{head}</tr></thead>\n'
        f"<tbody>\n{''.join(rows)}</tbody>\n</table></div>\n"
    )
