"""The `.descr` language of Macke and Case's RNAMotif."""
