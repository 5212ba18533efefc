"""Ends a scan early, from any thread."""

import ctypes


class Stop:
    """Kernels look at `flag` between steps. A scan that is stopped gives no further hits."""

    def __init__(self, steps: int = 0) -> None:
        """With `steps`, a scan on one thread stops itself after so much work, on any machine."""
        self.flag = (ctypes.c_int64 * 2)(0, steps)

    def set(self) -> None:
        self.flag[0] = True

    def is_set(self) -> bool:
        return bool(self.flag[0])
