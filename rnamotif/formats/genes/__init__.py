"""Reads gene tables: BED, GFF3, GTF, and the feature tables of GenBank and EMBL."""
