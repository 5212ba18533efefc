"""Measurements are written down as they are made, so that a run can be resumed."""

import hashlib
import json
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any


class Journal:
    def __init__(
        self, path: Path | None = None, checkout: Path | None = None, resumes: bool = False
    ) -> None:
        """Without a path, nothing is kept."""
        self._path, self._version = path, _version(checkout) if checkout else ""
        self._known: dict[str, Sequence[Any]] = {}
        self._earlier: dict[str, Sequence[Any]] = {}
        self.resumed = 0
        if resumes and path and path.exists():
            for line in path.read_text().splitlines():
                # A run that was killed can leave half a line.
                with suppress(ValueError):
                    self._earlier |= json.loads(line)

    def kept(self, key: str, measured: Callable[[], Sequence[Any]], is_ours: bool) -> Sequence[Any]:
        """One of ours holds only until the code or the motifs change."""
        if not self._path:
            return measured()
        key = hashlib.sha256((key + self._version * is_ours).encode()).hexdigest()
        if key in self._earlier:
            self._known[key] = self._earlier.pop(key)
            self.resumed += 1
        if key not in self._known:
            self._known[key] = measured()
            with self._path.open("a") as file:
                file.write("\n" + json.dumps({key: self._known[key]}))
        return self._known[key]


def _version(checkout: Path) -> str:
    digest = hashlib.sha256()
    for pattern in "rnamotif/**/*.py", "motifs/*.des*", "benchmarks/*/*.des":
        for path in sorted(checkout.glob(pattern)):
            digest.update(path.read_bytes())
    return digest.hexdigest()
