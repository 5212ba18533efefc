"""Compiled code: the exact check of a placement, the score machine and the printer."""
