"""The amino acid that a tRNA carries, from its anticodon."""

from functools import cache

OTHER = "OTHER"
"""INSDC's word, for an anticodon that is unknown or reads a stop codon."""
_SELENOCYSTEINE = "TGA"
_COMPLEMENTS = str.maketrans("ACGT", "TGCA")


@cache
def isotype(anticodon: str, genetic_code: int | None) -> str:
    """In three letters. Where UGA is a stop codon, the tRNA that reads it is selenocysteine's."""
    # Bio.SeqUtils would import NumPy.
    from Bio.Data import CodonTable, IUPACData

    codon, table = anticodon[::-1].translate(_COMPLEMENTS), genetic_code or 1
    if letter := CodonTable.unambiguous_dna_by_id[table].forward_table.get(codon):
        return str(IUPACData.protein_letters_1to3[letter])
    return "Sec" if codon == _SELENOCYSTEINE else OTHER
