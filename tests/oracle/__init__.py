"""A brute force written from the specification, and random cases to compare the scanner on.

It imports nothing from rnamotif. The two meet only in descriptor text and in results.
"""

from tests.oracle.brute_force import best, check_hit, occurrences, placements
from tests.oracle.generate import Case, cases, make_case

__all__ = ["Case", "best", "cases", "check_hit", "make_case", "occurrences", "placements"]
