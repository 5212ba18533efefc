import os

import pytest

from rnamotif.runtime import cores
from rnamotif.scan.options import ScanOptions

V1 = "cpu,cpuacct/cpu.cfs_{}_us"


@pytest.mark.parametrize(
    ("membership", "files", "slurm", "expected"),
    [
        ("", {}, "", 64),
        ("", {}, "4", 4),
        ("", {}, "200", 64),
        ("", {}, "0", 64),
        ("", {}, "many", 64),
        ("0::/", {"cpu.max": "max 100000"}, "", 64),
        ("0::/", {"cpu.max": "50000 100000"}, "4", 1),
        ("0::/a/b", {"a/b/cpu.max": "800000 100000", "a/cpu.max": "250000 100000"}, "", 3),
        ("2:cpu,cpuacct:/docker/x", {V1.format("quota"): "200", V1.format("period"): "100"}, "", 2),
        ("2:cpu,cpuacct:/", {V1.format("quota"): "-1", V1.format("period"): "100000"}, "", 64),
        ("4:cpuacct,cpu:/job", {V1.format("quota"): "300", V1.format("period"): "100"}, "", 3),
        ("4:cpu,cpuacct:/", {"cpu/cpu.cfs_quota_us": "5", "cpu/cpu.cfs_period_us": "1"}, "", 5),
        ("4:cpuset:/", {V1.format("quota"): "300", V1.format("period"): "100"}, "", 64),
        ("1:name=systemd:/\n0::/a", {"unified/a/cpu.max": "200 100"}, "", 2),
        ("", {}, "/8", 8),
        ("", {}, "2/8", 2),
        ("", {}, "0/8", 8),
        ("nonsense", {}, "", 64),
    ],
)
def test_the_default_threads(monkeypatch, tmp_path, membership, files, slurm, expected):
    for name, text in {"membership": membership, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    monkeypatch.setattr(cores, "MEMBERSHIP", tmp_path / "membership")
    monkeypatch.setattr(cores, "CGROUPS", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    per_task, _, on_node = slurm.partition("/")
    monkeypatch.setenv("SLURM_CPUS_PER_TASK", per_task)
    monkeypatch.setenv("SLURM_CPUS_ON_NODE", on_node)
    assert ScanOptions().threads == expected
