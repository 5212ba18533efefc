"""The parts of benchmark.py and reproduce_paper.py."""
