"""The bundled library of Rfam's families, and the cache that any large library gets."""

import gzip
import lzma
import random
import re
import subprocess
import sys
from dataclasses import replace

import pytest

import rnamotif
from rnamotif import loading
from rnamotif.descriptors.lines import safe_name
from rnamotif.formats.hits.formats import FORMATS
from rnamotif.motif.features.insdc import kind_of
from rnamotif.motif.stored import digest_of
from rnamotif.scan.profile import library
from tests.conftest import ROOT
from tests.learn.building.families import letters, members, stockholm


@pytest.fixture(scope="module")
def rrn_operon(tmp_path_factory):
    """The end of rrnH in E. coli: 5S rRNA and the tRNA gene aspU."""
    text = gzip.decompress((ROOT / "data/ecoli_k12.fa.gz").read_bytes()).decode()
    path = tmp_path_factory.mktemp("operon") / "rrnH.fa"
    path.write_text(">rrnH\n" + "".join(text.splitlines()[1:])[228_700:229_100] + "\n")
    return path


@pytest.fixture
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("RNAMOTIF_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(library, "_latest", {})
    return tmp_path / "cache"


def names(selector):
    return [motif.name for motif in rnamotif.load_motifs(selector)]


def test_every_family_has_its_facts_and_the_file_is_small():
    families = rnamotif.load_motifs("rfam")
    assert len({it.accession for it in families}) == len(families) == 4108
    assert all(it.description and it.rna_type and it.seed and it.max_cost for it in families)
    assert (ROOT / "motifs/rfam.des.xz").stat().st_size < 15e6


def test_families_are_chosen_by_accession_name_or_type():
    assert names("rfam:RF00059") == names("rfam:TPP") == names("RFAM:tpp") == ["TPP"]
    assert names("rfam:tRNA") == ["tRNA"] and names("rfam:type=tRNA") == ["tRNA", "tRNA-Sec"]
    assert {"TPP", "FMN"} < set(names("rfam:riboswitch")) and "tRNA" not in names("rfam:riboswitch")
    assert names("rfam:TPP,RF00001,tpp") == ["5S_rRNA", "TPP"]


def test_renamed_and_retired_families_keep_their_names():
    assert names("rfam:ykoK") == names("rfam:YKOK") == names("rfam:RF00380") == ["M-box"]
    assert names("rfam:mir-720,TPP") == names("rfam:TPP,RF02002") == ["TPP", "mir-720"]
    assert "mir-720" not in names("rfam") + names("rfam:miRNA")


def test_every_name_of_rfam_14_2_chooses_its_family(shared):
    with lzma.open(shared / "data/rfam-14.2.seed.xz", "rt", errors="replace") as seeds:
        heads = re.findall(r"(?m)^#=GF AC +(\S+)\n#=GF ID +(\S+)", seeds.read())
    current = {family.name: family.accession for family in rnamotif.load_motifs("rfam")}
    changed = [(number, name) for number, name in heads if current.get(name) != number]
    assert len(heads) > 3000 and len(changed) > 20
    for accession, name in changed:
        for word in accession, safe_name(name):
            assert [found.accession for found in rnamotif.load_motifs(f"rfam:{word}")] == [
                accession
            ]


def test_a_domain_chooses_the_families_that_are_found_in_it():
    bacteria, archaea, eukaryota, viruses = (
        set(names(f"rfam:{domain}")) for domain in ("bacteria", "Archaea", "eukaryota", "viruses")
    )
    assert {"tRNA", "5S_rRNA", "TPP"} < bacteria & archaea & eukaryota
    assert "FMN" in archaea and "U6" in eukaryota - bacteria and "s2m" in viruses - bacteria
    assert "5_ureB_sRNA" in bacteria - eukaryota and "SSU_rRNA_bacteria" in eukaryota - archaea
    assert bacteria | archaea | eukaryota | viruses == set(names("rfam"))


def test_a_family_has_its_most_specific_insdc_class():
    classes = {
        "Thr_leader": "attenuator",
        "FinP": "antisense_RNA",
        "RNase_P": "RNase_P_RNA",
        "c-di-GMP-I": "riboswitch",
        "EAV_LTH": "other",
    }
    for name, expected in classes.items():
        assert [*kind_of(rnamotif.load_motifs(f"rfam:{name}")[0])[1].values()] == [expected]


def test_clans_lists_and_exclusions_choose_too(tmp_path):
    assert {"tRNA", "tmRNA"} < set(names("rfam:CL00001"))
    assert set(names("rfam")) - set(names("rfam:-tRNA,-RF00001")) == {"tRNA", "5S_rRNA"}
    assert names("rfam:type=tRNA,-tRNA") == ["tRNA-Sec"]
    (tmp_path / "list").write_text("# mine\r\nRF00059\tTPP\r\n\r\nRF99999\r\n5s_rrna\r\n")
    with pytest.warns(UserWarning, match=r'skipped.*"RF99999" \(line 4\)'):
        assert names(f"rfam:@{tmp_path}/list") == ["5S_rRNA", "TPP"]
    for selector, says in ("TPP,-TPP", "leaves no family"), ("@none", "cannot read the list"):
        with pytest.raises(rnamotif.DescriptorError, match=says):
            names(f"rfam:{selector}")


def test_riboswitches_are_those_that_the_listing_has(cli):
    listed = [row.split("\t")[0] for row in cli("motifs", "riboswitch").stdout.splitlines()]
    assert [f"rfam:{it}" for it in names("rfam:riboswitch")] == [it for it in listed if ":" in it]


def test_tblout_has_a_learned_motifs_evalue(cli, rrn_operon):
    for motif in "rfam:5S_rRNA", "5s-rrna":
        row = cli("search", motif, rrn_operon, "--best", "-f", "tblout").stdout.splitlines()[2]
        assert 0 < float(row.split()[15]) < 1e-6


@pytest.mark.parametrize(("word", "near"), [("TPPP", "TPP"), ("riboswich", "riboswitch")])
def test_an_unknown_family_gets_the_nearest_names(cli, word, near):
    done = cli("search", f"rfam:{word}", "-")
    assert done.returncode == 1 and f"The nearest names are {near}" in done.stderr


def test_a_file_wins_over_the_library_and_a_folder_does_not(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "rfam").mkdir()
    (tmp_path / "rfam:TPP").write_text("motif mine\nstring a ACGU\n")
    assert len(names("rfam")) > 3000 and names("rfam:TPP") == ["mine"]


def test_the_library_is_searched_by_word(cli):
    rows = cli("motifs", "tpp", "riboswitch").stdout.splitlines()
    assert rows[0] == "name\taccession\ttype\tdescription"
    assert [row.split("\t")[:2] for row in rows[1:]] == [["tpp", ""], ["rfam:TPP", "RF00059"]]


def test_show_prints_a_family_as_its_descriptor(cli):
    shown = cli("show", "rfam:TPP").stdout
    assert rnamotif.parse_motifs(shown) == rnamotif.load_motifs("rfam:TPP")
    assert shown == cli("convert", "rfam:TPP").stdout


def test_an_operon_is_annotated_alone_and_in_a_batch(cli, rrn_operon, tmp_path):
    search = "rfam:rRNA,type=tRNA,riboswitch", rrn_operon, "--compete", "--format", "gff3"
    text = cli("search", *search).stdout
    rows = [row.split("\t") for row in text.splitlines() if not row.startswith("#")]
    assert [(row[2], row[6]) for row in rows] == [("rRNA", "+"), ("tRNA", "+")]
    assert abs(int(rows[0][3]) - 56) <= 3 and "Dbxref=RFAM:RF00001" in rows[0][8]
    assert cli("batch", *search, "-o", tmp_path).returncode == 0
    assert (tmp_path / "hits/rrnH.gff3").read_text() == text
    assert (tmp_path / "manifest.jsonl").stat().st_size < 10_000


def test_plans_come_from_the_cache_and_a_damaged_one_is_rebuilt(own_cache):
    def prepared():
        library._latest.clear()
        made, motifs = [], rnamotif.load_motifs("rfam:antitoxin")
        found = library.library_of(motifs, lambda plans, count: made.append(count) or plans)
        return found.sizes, sum(made)

    sizes, count = prepared()
    assert count == len(names("rfam:antitoxin")) and prepared() == (sizes, 0)
    for path in own_cache.glob("band-plans*"):
        path.write_bytes(path.read_bytes()[:-100])
    assert prepared() == (sizes, count)


def test_a_users_library_is_parsed_once_and_again_after_an_edit(tmp_path, monkeypatch):
    text = loading.read_descriptor("rfam:antitoxin")[0]
    monkeypatch.setattr(loading, "_LIBRARY_SIZE", 1)
    (path := tmp_path / "mine.des").write_text(text)
    assert rnamotif.load_motifs(path) == rnamotif.load_motifs(path) == rnamotif.parse_motifs(text)
    [first, *_] = rnamotif.load_motifs(path)
    assert digest_of(first) and not digest_of(replace(first, band=3))
    path.write_text(text.replace("\nbias ", "\nbias 1", 1))
    assert rnamotif.load_motifs(path)[0].bias > first.bias
    path.write_text(text + "string late X!\n")
    with pytest.raises(rnamotif.DescriptorError, match=f"line {text.count(chr(10)) + 1}"):
        rnamotif.load_motifs(path)


def test_the_script_builds_a_library_from_any_seed_file(tmp_path):
    long = stockholm([letters(random.Random(0), 1500)], "." * 1500, name="long")
    (tmp_path / "Rfam.seed").write_text(stockholm(members(8)) + long)
    command = [sys.executable, ROOT / "scripts/build_library.py", "Rfam.seed", "-o", "new.des"]
    subprocess.run([*command, "--threads", "1"], cwd=tmp_path, check=True)
    assert names(tmp_path / "new.des") == ["family", "long"]


def test_a_large_file_without_bands_is_the_same_from_the_cache(tmp_path, monkeypatch, own_cache):
    monkeypatch.setattr(loading, "_LIBRARY_SIZE", 1)
    text = "helix a 4 pairs=wc\nstring b GNRA\nclose a\n"
    for name in "one", "two", "one":
        (path := tmp_path / f"{name}.des").write_text(text)
        assert rnamotif.load_motifs(path) == rnamotif.parse_motifs(text, path.name)
    assert len(list(own_cache.iterdir())) == 2


def test_an_accession_that_lacks_its_prefix_is_no_typo():
    with pytest.raises(rnamotif.DescriptorError, match='write "rfam:RF00059"'):
        rnamotif.load_motifs("RF00059")


@pytest.mark.parametrize("format", FORMATS)
def test_every_format_takes_a_family_with_every_column(cli, rrn_operon, format):
    done = cli(
        "search", "rfam:5S_rRNA", rrn_operon, "--compete", "--bits", "--evalue", "-f", format
    )
    assert done.returncode == 0 and not done.stderr and "rrnH" in done.stdout


def test_the_families_with_spacers_read_without_a_warning():
    texts = [it.text for it in rnamotif.load_motifs("rfam") if "spacer " in it.text]
    assert len(texts) > 20
    for text in texts:
        rnamotif.parse_motifs(text, notify=pytest.fail)
