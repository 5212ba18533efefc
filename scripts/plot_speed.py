#!/usr/bin/env python3
"""Draws the README's table of speed ratios as docs/speed.svg. It needs matplotlib."""

import re

from _bench.measure import ROOT
from matplotlib import pyplot

ROW = re.compile(r"^\| ([^|]+) \| ([^|]+) \| (\d+) \|", re.MULTILINE)
"""A job, the program that it is compared with, and the ratio."""


def main() -> None:
    rows = ROW.findall((ROOT / "README.md").read_text())[::-1]
    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "rnamotif"})
    drawing, panel = pyplot.subplots(figsize=(8, 2.4), layout="constrained")
    bars = panel.barh([job for job, _, _ in rows], [int(ratio) for *_, ratio in rows], height=0.6)
    panel.bar_label(bars, [f"{ratio} times {peer}" for _, peer, ratio in rows], padding=4)
    panel.set(xscale="log", xlim=(1, 5000), xlabel="times as fast, on one thread (log scale)")
    panel.set_xticks([1, 10, 100, 1000], ["1", "10", "100", "1,000"])
    panel.spines[["top", "right"]].set_visible(False)
    drawing.savefig(ROOT / "docs/speed.svg", metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main()
