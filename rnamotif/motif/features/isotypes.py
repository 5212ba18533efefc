"""The amino acid that a tRNA carries, from its anticodon."""

from functools import cache

OTHER = "OTHER"
"""INSDC's word, for an anticodon that is unknown or reads a stop codon."""
_SELENOCYSTEINE = "TGA"
_WITH_LONG_ARM = 80
_COMPLEMENTS = str.maketrans("ACGT", "TGCA")
_AMINO_ACIDS = {
    **{"fMet": "Met", "iMet": "Met", "Ile2": "Ile"},
    **{"SeC": "Sec", "Sup": OTHER, "Undet": OTHER},
}


def amino_acid(isotype: str) -> str:
    """Returns INSDC's name for what a tRNA of this isotype carries."""
    return _AMINO_ACIDS.get(isotype, isotype)


@cache
def isotype(anticodon: str, genetic_code: int | None, length: int) -> str:
    """Returns the amino acid in three letters. `length` is the whole tRNA's, without its intron.

    UGA is read by selenocysteine's tRNA, which has a long variable arm. One without that arm is
    tryptophan's, of a mycoplasma or a mitochondrion.
    """
    # Bio.SeqUtils would import NumPy.
    from Bio.Data import CodonTable, IUPACData

    codon, table = anticodon[::-1].translate(_COMPLEMENTS), genetic_code or 1
    if letter := CodonTable.unambiguous_dna_by_id[table].forward_table.get(codon):
        return str(IUPACData.protein_letters_1to3[letter])
    if codon != _SELENOCYSTEINE:
        return OTHER
    return "Sec" if length >= _WITH_LONG_ARM else "Trp"
