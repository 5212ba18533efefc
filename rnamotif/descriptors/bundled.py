"""Finds the descriptors that come with the package."""

from pathlib import Path


def bundled_folder() -> Path:
    """A wheel has the folder inside the package, and a checkout has it beside the package."""
    package = Path(__file__).parent.parent
    return package / "motifs" if (package / "motifs").is_dir() else package.parent / "motifs"


def bundled() -> dict[str, Path]:
    """Returns the paths of the small bundled motifs, by name."""
    return dict(sorted((path.stem, path) for path in bundled_folder().glob("*.des")))


def bundled_sets() -> dict[str, Path]:
    """Returns the paths of the descriptors that `annotate` uses, most of which hold many motifs."""
    return dict(sorted((path.stem, path) for path in bundled_folder().glob("annotation/*.des")))
