"""Pieces of HTML that the parts of the report share."""

from collections.abc import Iterable
from html import escape

from rnamotif.draw.nucleotides import ELLIPSIS
from rnamotif.draw.wording import visible

_LONGEST_TEXT = 200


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
