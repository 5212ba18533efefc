"""A command whose help lists its options under headings."""

from collections.abc import Mapping
from typing import Any

import click


class GroupedCommand(click.Command):
    """`groups` has the long flags under each heading. The last heading takes all the others too."""

    def __init__(self, *args: Any, groups: Mapping[str, str], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._groups = groups

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        options = (each for each in self.get_params(ctx) if isinstance(each, click.Option))
        rows = {each.opts[-1]: row for each in options if (row := each.get_help_record(ctx))}
        for number, (heading, flags) in enumerate(self._groups.items(), 1):
            own = [rows.pop(flag) for flag in flags.split()]
            with formatter.section(heading):
                formatter.write_dl([*own, *rows.values()] if number == len(self._groups) else own)
