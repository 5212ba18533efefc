"""Where hits lie in their genome: in which regions, by which genes, and between which letters."""
