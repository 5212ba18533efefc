"""A motif as the cost network that the solver searches."""
