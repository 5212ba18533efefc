"""Searches many genomes into one folder of results, which a later run can finish."""
