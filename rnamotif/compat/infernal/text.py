"""Reads models in Infernal 1.1's text form."""

import io
from collections.abc import Iterator

import numpy as np

from rnamotif.compat.infernal.model import STATES, CovarianceModel, Damage, Summary, Tail
from rnamotif.motif.significance import Cutoffs

OPENING = "INFERNAL1/a"
_FIRST_SCORE = 10
"""Before this word, a state's line has its kind, its number, its relatives and its bands."""
_EMITTED = {"MP": 16, "ML": 4, "MR": 4, "IL": 4, "IR": 4}
_FITS = "ECMGC", "ECMGI", "ECMLC", "ECMLI"
_CUT = "the file ends in the middle of a model: it is cut short"


class TextReader:
    def __init__(self, data: bytes) -> None:
        self._lines, self._number, self._is_in_model = io.BytesIO(data), 0, False
        self._line_start = 0

    @property
    def place(self) -> str:
        return f"line {self._number:,}"

    def models(self) -> Iterator[CovarianceModel]:
        try:
            yield from self._models()
        except Damage:
            # A fault in the last line means that the file was cut there.
            number, is_last = self._number, self._is_in_model and not next(self._rest(), None)
            self._number = number
            if is_last:
                raise Damage(_CUT) from None
            raise

    def _models(self) -> Iterator[CovarianceModel]:
        for line in self._rest():
            if line.startswith("INFERNAL-1"):
                raise Damage('this is a model of Infernal 1.0; "cmconvert" brings it up to 1.1')
            if not line.startswith(OPENING):
                raise Damage(f"a model should start here, with {OPENING}")
            self._is_in_model = True
            model = self._model()
            # The profile HMM that follows is Infernal's filter.
            if not self._next().startswith("HMMER3"):
                raise Damage(f"the filter of {model.summary.name} should start here, with HMMER3")
            while (line := self._next()) != "//":
                if line.startswith("INFERNAL"):
                    raise Damage(f"the model {model.summary.name} is cut short")
            self._is_in_model = False
            yield model

    def _rest(self) -> Iterator[str]:
        for line in self._lines:
            self._number += 1
            self._line_start = self._lines.tell() - len(line)
            if (text := line.decode(errors="replace").strip()) and not text.startswith("#"):
                yield text

    def _next(self) -> str:
        if (line := next(self._rest(), None)) is None:
            raise Damage(_CUT)
        return line

    def _model(self) -> CovarianceModel:
        head, offset = {}, self._line_start
        while (line := self._next()) != "CM":
            tag, *value = line.split(None, 1)
            head[tag] = "".join(value)
            if tag in ("GA", "TC", "NC", "CLEN", "W", "STATES", *_FITS):
                _numbers(head[tag].split(), 6 if tag in _FITS else 1)
            elif tag in ("[", "//") or tag.startswith("INFERNAL"):
                raise Damage("the line CM is missing above this one")
        for tag in {"NAME", "CLEN", "W", "STATES"} - {tag for tag in head if head[tag]}:
            raise Damage(f"the model above has no {tag} line")
        if head.get("ALPH", "RNA").upper() not in ("RNA", "DNA"):
            raise Damage("the model above is not one of RNA")
        nodes, scores = self._nodes()
        if len(scores) != float(head["STATES"]):
            raise Damage(f"the model has {len(scores):,} states, and says {head['STATES']}")
        table = np.array(scores).reshape(-1, 22)
        summary = Summary(
            head["NAME"],
            head.get("ACC", ""),
            head.get("DESC", ""),
            Cutoffs(*(float(head[tag]) if tag in head else None for tag in ("GA", "TC", "NC"))),
            length=int(float(head["CLEN"])),
            pairs=nodes.count("MATP"),
            longest=int(float(head["W"])),
            tails=[_tail(head[tag]) for tag in _FITS if head.keys() >= set(_FITS)],
            offset=offset,
        )
        return CovarianceModel(summary, nodes, table[:, :6], table[:, 6:]).checked()

    def _nodes(self) -> tuple[list[str], list[list[float]]]:
        """Returns the nodes' kinds, and for each state 6 transitions and 16 emissions."""
        nodes, scores = [], []
        while (line := self._next()) != "//":
            kind = "".join(line.split()[1:2])
            if not line.startswith("[") or kind not in STATES:
                raise Damage("a node such as [ MATL 1 ] should stand here")
            nodes.append(kind)
            scores += [self._state(state) for state in STATES[kind]]
        return nodes, scores

    def _state(self, kind: str) -> list[float]:
        words, emitted = self._next().split(), _EMITTED.get(kind, 0)
        if words[0] != kind or len(words) < _FIRST_SCORE:
            raise Damage(f"a state of the kind {kind} should stand here")
        onward = 0 if kind == "B" else int(_numbers(words[5:6], 1)[0])
        if not 0 <= onward <= 6:
            raise Damage("a state has at most 6 transitions")
        scores = _numbers(words[_FIRST_SCORE:], onward + emitted, is_score=True)
        return [
            *scores[:onward],
            *[-np.inf] * (6 - onward),
            *scores[onward:],
            *[0] * (16 - emitted),
        ]


def _tail(text: str) -> Tail:
    slope, origin, _, searched, hits, _ = map(float, text.split())
    return Tail(slope, origin, searched, hits)


def _numbers(words: list[str], count: int, is_score: bool = False) -> list[float]:
    if len(words) != count:
        raise Damage(f"there should be {count} {'scores' if is_score else 'numbers'} on this line")
    try:
        numbers = [-1e9 if word == "*" and is_score else float(word) for word in words]
    except ValueError:
        numbers = [np.nan]
    if not all(abs(number) < 1e30 for number in numbers):
        raise Damage("a word on this line should be a number")
    return numbers
