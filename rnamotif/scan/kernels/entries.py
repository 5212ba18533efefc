"""The solver's entry points."""

import rnamotif.wcsp.kernels.entries  # noqa: F401
