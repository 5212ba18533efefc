"""Says why a sequence is a hit or a miss, and which limits would admit a miss."""
