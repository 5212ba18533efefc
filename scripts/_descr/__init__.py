"""The parts of compare_rnamotif.py."""
