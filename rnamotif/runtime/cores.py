"""How many threads to start when the user does not say."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import product
from pathlib import Path

MEMBERSHIP = Path("/proc/self/cgroup")
CGROUPS = Path("/sys/fs/cgroup")


def usable_cores() -> int:
    """The least of what the CPU affinity, the cgroup quotas and Slurm allow."""
    affinity = getattr(os, "sched_getaffinity", None)
    limits = [len(affinity(0)) if affinity else os.cpu_count() or 1, *_quotas(MEMBERSHIP, CGROUPS)]
    return min(limit for limit in (*limits, _slurm_limit()) if limit > 0)


def _slurm_limit() -> int:
    """Slurm sets the first only for a job with --cpus-per-task. 0 stands for none."""
    for variable in "SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE":
        with suppress(ValueError):
            if (limit := int(os.environ.get(variable, ""))) > 0:
                return limit
    return 0


@cache
def _quotas(membership: Path, cgroups: Path) -> list[int]:
    """In cores, rounded up. A group without a quota has "max" or -1 in its place."""
    quotas = []
    for files in _quota_files(membership, cgroups):
        with suppress(OSError, ValueError, ZeroDivisionError):
            quota, period = (int(word) for file in files for word in file.read_bytes().split())
            quotas.append(math.ceil(quota / period))
    return quotas


def _quota_files(membership: Path, cgroups: Path) -> Iterator[list[Path]]:
    """Those of this process's groups and of their parents, whose quotas bind it too.

    A container sees its own group at the root, whatever path it is told.
    """
    with suppress(OSError, ValueError):
        for line in os.fsdecode(membership.read_bytes()).splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers:
                mounts, names = [cgroups, cgroups / "unified"], ["cpu.max"]
            elif "cpu" in controllers.split(","):
                # The mount may name the controllers in another order, or only this one.
                mounts = [it for it in cgroups.iterdir() if "cpu" in it.name.split(",")]
                names = ["cpu.cfs_quota_us", "cpu.cfs_period_us"]
            else:
                continue
            group = Path(path.lstrip("/"))
            for mount, each in product(mounts, (group, *group.parents)):
                yield [mount / each / name for name in names]
