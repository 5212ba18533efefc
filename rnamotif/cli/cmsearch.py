"""rnamotif cmsearch"""

from rnamotif.cli import infernal

command = infernal.cmsearch
