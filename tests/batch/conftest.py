import pytest

from tests.batch.batches import MOTIFS, write_genome


@pytest.fixture
def project(tmp_path):
    """A folder with motifs.des, and the genomes a, b and c in genomes/."""
    (tmp_path / "motifs.des").write_text(MOTIFS)
    for name in "abc":
        write_genome(tmp_path / "genomes" / f"{name}.fa", seed=name)
    return tmp_path


@pytest.fixture
def batch(cli, project):
    """Runs a batch on the project's genomes, or on what the arguments name, into out/."""

    def run(*arguments, status=0, **options):
        done = cli("batch", "motifs.des", *arguments, "-o", "out", cwd=project, **options)
        assert done.returncode == status, done.stderr
        assert "Traceback" not in done.stderr
        return done.stderr

    return run


@pytest.fixture(scope="package")
def many(cli, tmp_path_factory):
    """A project of 200 genomes, with the results of an unbroken batch in whole/."""
    project = tmp_path_factory.mktemp("many")
    (project / "motifs.des").write_text(MOTIFS)
    for number in range(200):
        write_genome(project / "genomes" / f"g{number}.fa", seed=number, length=15_000)
    assert cli("batch", "motifs.des", "genomes", "-o", "whole", cwd=project).returncode == 0
    return project
