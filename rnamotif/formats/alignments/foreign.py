"""Names the files that look like input for `build`, but are not."""

import re

from rnamotif.formats.alignments.rows import Line
from rnamotif.formats.sequences.stream import Fault

_CONVERT = "Convert it to Stockholm, Clustal or aligned FASTA"
_ENERGY = r"\(\s*[-+]?\d+\.\d+[^()]*\)"
_FIRST_LINES = (
    (r"(?i)#NEXUS", f"NEXUS. {_CONVERT}"),
    (r"(?i)#mega", f"MEGA. {_CONVERT}"),
    (r"##maf|a score=", f"MAF. {_CONVERT}"),
    (r"!![NA]A_MULTIPLE|PileUp|[^>#]*\bMSF: +\d", f"MSF. {_CONVERT}"),
    (r"\d+\s+\d+(\s+[IS])?$", f"PHYLIP. {_CONVERT}"),
    (r">(P1|F1|D[LC]|R[LC]|N[13]|XX);", f"PIR. {_CONVERT}"),
    (r"%!PS|%PDF|<\?xml|<svg", "a picture or a document, not an alignment or a structure"),
    (r"INFERNAL[-1]|HMMER\d", "a trained model. Give the alignment that it was built from"),
    (r"#unpaired probabilities", "the output of RNAplfold, with no structure. Use RNAfold"),
)
_LOCAL = "whose folds are local and overlap. Cut out the part that you want, and fold it with"
_ANY_LINES = (
    (rf"[.()+~]+\s+{_ENERGY}\s+\d+\s+-\s+\d+", f"the output of RNALalifold, {_LOCAL} RNAalifold"),
    (rf"[.()+~]+\s+{_ENERGY}\s+\d+\b|{_ENERGY}$", f"the output of RNALfold, {_LOCAL} RNAfold"),
    (
        r"[.()]+&[.()]+\s+\d+,\d+\s+:",
        "a duplex, as from RNAduplex or RNAup. It joins two molecules, and a motif is one",
    ),
)


def refuse(lines: list[Line]) -> None:
    for patterns, where in (_FIRST_LINES, lines[:1]), (_ANY_LINES, lines):
        for number, text in where:
            for pattern, what in patterns:
                if re.match(pattern, text):
                    raise Fault(f"this is {what}", number)
