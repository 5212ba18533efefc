"""From hits to genes: chooses the motifs for a genome, and judges what they find."""
