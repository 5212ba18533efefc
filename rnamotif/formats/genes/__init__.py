"""Reads what is placed on a genome: gene tables of any format (`table`), and variants (`vcf`)."""
