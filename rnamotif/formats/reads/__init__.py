"""Files of reads whose records are passed on unchanged: reading, pairing and writing them."""
