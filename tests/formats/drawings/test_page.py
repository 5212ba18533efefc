import os
import re
import shutil
import subprocess
from dataclasses import replace
from html import unescape
from html.parser import HTMLParser

import pytest

from rnamotif.formats.hits.html import DRAWINGS, ROWS
from tests.formats.hits.samples import (
    HAIRPIN,
    HOSTILE_NAMES,
    flawed,
    knotted,
    make_hit,
    plain,
    written,
)


def tags(page):
    found, parser = [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.append((tag, *dict(attributes)))
    parser.feed(page)
    return found


def test_names_add_no_markup():
    def page(names):
        return written("html", [plain(seq_id=name, description=name) for name in names])

    assert tags(page(HOSTILE_NAMES)) == tags(page("x" * len(HOSTILE_NAMES)))


def test_the_page_refers_to_nothing_outside():
    page = written("html", [flawed(), knotted()])
    assert "src" not in {name for tag in tags(page) for name in tag}
    assert re.findall('href="(.)', page) == ["#", "#"]
    assert "url(" not in page
    assert (page.count("<figure>"), page.count("Hits by cost")) == (2, 2)
    assert "Only the cheapest" not in page


def test_the_table_has_bits_if_a_hit_has():
    scored = make_hit(HAIRPIN, "GGC|GAAA|GCC|", bits=31.25)
    for options in {}, {"bits": True}:
        hits = written("html", [scored], **options).partition("<h2>Hits</h2>")[2]
        assert (hits.count(">Bits<"), hits.count('"number">31.25<')) == (1, 1)
    assert "Bits" not in written("html", [plain()])


def test_no_hits():
    assert "<h1>0 hits" in written("html")


def test_many_hits_are_counted_and_the_cheapest_kept():
    costly = [flawed()] * 30_000
    page = written("html", costly, [plain(seq_id="needle")], costly)
    assert (page.count("<tr><td"), page.count("<figure>")) == (ROWS, DRAWINGS)
    assert "Only the cheapest 2,000 of 60,001 hits" in page
    assert "cost 5: 60,000" in page
    assert page.count("needle") == 2
    assert len(page) < 1_000_000


def test_a_library_shows_only_the_families_with_hits():
    library = [replace(HAIRPIN, name=f"f{n}", accession=f"RF{n:05}") for n in range(3000)]
    found = [*library[::20], library[40]]
    hits = [
        make_hit(x, "GGC|GAAA|GCC|", start=1 + 5000 * n, bits=30.0) for n, x in enumerate(found)
    ]
    page = written("html", hits, motifs=library)
    assert "151 hits <span>for 150 of 3,000 motifs" in page
    assert re.findall(r"RF\d+", page) == ["RF00040", "RF00000", "RF00020"] + [
        family.accession for family in library[60::20]
    ]
    assert page.count("<details>") == page.count("<figure>") == 150
    assert len(re.findall(r"<title>f\d+ [\d,]+&ndash;", page)) == 151


def test_the_map_is_to_scale_and_bounded(cli, tmp_path):
    (tmp_path / "m.des").write_text("motif m\nstring s GGGGGGGGGG\n")
    records = ["A" * 50 + "G" * 10 + "A" * 30 + "C" * 10] * 40 + ["G" * 20_009]
    genome = "".join(f">r{number}\n{letters}\n" for number, letters in enumerate(records))
    page = cli("search", "m.des", "-", "-f", "html", input=genome, cwd=tmp_path).stdout
    assert "the 12 records with the most hits, of 41 with any" in page
    assert "<b>r40</b> 20,009 nt, 20,000 hits" in page
    marks = re.findall(r'<rect x="([\d.]+)" width="([\d.]+)" y="(\d+)"', page)
    assert marks[:2] == [("600.0", "120.0", "0"), ("1080.0", "120.0", "18")]
    assert 400 < len(marks) < 900


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs chromium")
def test_sorting_in_a_browser(tmp_path):
    starts = [100, 9, 1000, 20]
    hits = [
        make_hit(HAIRPIN, "GGC|GAAA|GCC|", start=start, seq_id=name, evalue=10.0 ** -(start**0.5))
        for start, name in zip(starts, HOSTILE_NAMES, strict=False)
    ]
    (tmp_path / "page.html").write_text(written("html", hits, evalue=True))
    # The page's policy admits no other script, so the clicks come from a frame around it.
    (tmp_path / "driver.html").write_text("""<pre id="seen"></pre><script>
    function drive(page) {
      for (const column of [1, 1, 6, 0]) {
        page.querySelectorAll("th button")[column].click();
        const starts = Array.from(page.querySelector("tbody").rows, r => r.cells[1].textContent);
        seen.append(starts.join(" ") + "\\n");
      }
      seen.append(page.querySelector("tbody td").textContent);
    }</script><iframe src="page.html" onload="drive(this.contentDocument)"></iframe>""")
    flags = [
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--allow-file-access-from-files",
        "--dump-dom",
    ] + ["--no-sandbox"] * (os.geteuid() == 0)
    profile, driver = f"--user-data-dir={tmp_path}/profile", (tmp_path / "driver.html").as_uri()
    done = subprocess.run(["chromium", *flags, profile, driver], capture_output=True, timeout=120)
    seen = unescape(re.search(r'"seen">(.*?)</pre>', done.stdout.decode(), re.DOTALL)[1])
    *orders, first_name = seen.splitlines()
    assert orders == ["9 20 100 1000", "1000 100 20 9", "1000 100 20 9", "9 20 100 1000"]
    assert first_name == HOSTILE_NAMES[1]
