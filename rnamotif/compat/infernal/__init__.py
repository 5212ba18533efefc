"""Infernal's covariance models as motifs, and stand-ins for its programs cmscan and cmsearch."""

from rnamotif import __version__

VERSION = f"1.1.5 (compatible: this is rnamotif {__version__})"
"""This is the version of Infernal whose code scores the hits. Pipelines check the number."""
