"""From motifs and sequence to ordered hits."""
