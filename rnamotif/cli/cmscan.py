"""rnamotif cmscan"""

from rnamotif.cli import infernal

command = infernal.cmscan
