"""Writing hits: `target` opens the destination, `write` fills it, and one module a format."""
