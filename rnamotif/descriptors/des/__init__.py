"""rnamotif's own descriptor language, that of `.des` files: its parser and its writer."""
