"""Sizes that callers need to know to give vector kernels enough room."""

LANES = 128
"""Bytes in a vector. Two AVX-512 registers hide each other's latency; AVX2 still has room."""

TILE = 16
"""Rows and lanes of one transposition."""

SHORT_LANES = 16
"""16-bit costs in a vector."""

ENTRY_PREFIX = "rnamotif_"
"""The symbols that Python may call start with this."""

TICK = b"\0"
"""From a compiler to whoever waits for it."""
