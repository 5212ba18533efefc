"""Pictures of motifs and hits, and the free energy of a fold."""
