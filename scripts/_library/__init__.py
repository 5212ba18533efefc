"""What scripts/build_library.py knows of Rfam's families beside their alignments."""
