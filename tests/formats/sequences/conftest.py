import pytest

from rnamotif.formats.sequences import stream


@pytest.fixture
def file(tmp_path):
    """Writes a file whose name says nothing of its content."""

    def write(content):
        path = tmp_path / "input"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture(params=[1, 7, 200, stream.PIECE_SIZE])
def any_piece_size(request, monkeypatch):
    """A pipe may cut the bytes anywhere."""
    monkeypatch.setattr(stream, "PIECE_SIZE", request.param)
