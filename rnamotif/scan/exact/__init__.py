"""The search for hand-written motifs: a filter that loses nothing, then branch and bound."""
