"""What a hit is to an annotator: its kind of feature, its product and its qualifiers."""
