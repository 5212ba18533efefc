"""How often a motif matches by chance."""
