"""What is unusual in a file, but no reason to stop."""

Notes = dict[str, str]
"""By kind, as a search gives one note of each kind."""

CIRCULAR = "circular"


def note_circular(notes: Notes, name: str) -> None:
    record = f"record {name!r}" if name else "a record"
    notes.setdefault(CIRCULAR, f"{record} is circular; --circular also searches across its origin")
