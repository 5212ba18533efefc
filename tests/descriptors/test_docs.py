import re
from textwrap import dedent

import pytest

from rnamotif import search
from rnamotif.descriptors import elements, parser
from rnamotif.loading import parse_motifs, to_des
from rnamotif.motif import limits
from rnamotif.motif.duplex import joined
from tests.conftest import ROOT
from tests.descriptors.instances import instances

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
FENCED = r"(?ms)^ *```(\w*)\n(.*?)^ *```"
HERE_DOCUMENT = r"(?ms)^(?=[^\n]*\.des\b)[^\n]*<< ?'?(\w+)[^\n]*\n(.*?)^\1$"
LINK = r"\]\(([\w./-]*)(?:#([\w-]+))?\)"
OPENING = r"(\s*#.*\n)*\s*(motif \S+\n|(helix|string|spacer) \S+ \S|[shr]1 [shr]\d)"


def descriptors_in(page):
    """Blocks marked as descriptors, unmarked ones that look so, and those that a shell writes."""
    for language, block in re.findall(FENCED, page):
        if language == "des" or (not language and re.match(OPENING, block)):
            yield dedent(block)
        yield from (text for _, text in re.findall(HERE_DOCUMENT, dedent(block)))


BLOCKS = {
    f"{page.parent.name}-{page.name}-{number}": block
    for page in PAGES
    for number, block in enumerate(descriptors_in(page.read_text()), 1)
}
REFERENCE = (ROOT / "docs/reference/descriptors.md").read_text()


@pytest.mark.parametrize("name", BLOCKS)
def test_every_descriptor_in_the_docs_runs_and_finds_an_instance_of_itself(name):
    for motif in parse_motifs(BLOCKS[name], name):
        # An instance of both molecules in one piece holds a hit and its target.
        records = instances(joined(motif))
        assert any(search(motif, records, top=1, target=records if motif.target else None))


def test_the_readme_shows_the_first_rows_of_its_first_command(cli):
    (_, command), (_, rows), *_ = re.findall(FENCED, PAGES[0].read_text())
    assert command.startswith("scripts/run search motifs/")
    assert cli(*command.split()[1:], cwd=ROOT).stdout.startswith(rows)


def anchors_in(page):
    headings = re.findall(r"(?m)^#+ (.*)", re.sub(FENCED, "", page.read_text()))
    return {re.sub(r"[^\w -]", "", it).lower().replace(" ", "-") for it in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda it: f"{it.parent.name}-{it.name}")
def test_every_link_leads_somewhere(page):
    broken = []
    for name, anchor in re.findall(LINK, re.sub(FENCED, "", page.read_text())):
        linked = page.parent / name if name else page
        if not linked.exists() or (anchor and anchor not in anchors_in(linked)):
            broken.append(f"{name}#{anchor}")
    assert broken == []


def test_descriptors_are_found_however_a_page_shows_them():
    page = (
        "```des\nstring a A\n```\n```\nmotif b\nstring b C\n```\n```\nseq_id start\n```\n"
        "```sh\ncat > c.des <<'EOF'\nstring c G\nEOF\n```\n"
    )
    assert list(descriptors_in(page)) == ["string a A\n", "motif b\nstring b C\n", "string c G\n"]
    assert len(BLOCKS) >= REFERENCE.count("```des") > 0


def test_the_conversion_in_the_reference_is_what_convert_prints():
    old, new = descriptors_in(REFERENCE.partition("## RNABOB")[2])
    assert to_des(old, "old.des") == new


def test_the_reference_has_every_keyword_option_and_limit():
    words = {*parser.USAGE, *(option for kind in elements.OPTIONS.values() for option in kind)}
    assert [word for word in words if f"`{word}" not in REFERENCE] == []
    stated = [v for k, v in vars(limits).items() if k.startswith("MAX_") and k != "MAX_BYTES"]
    assert [limit for limit in stated if f"| {limit:,} " not in REFERENCE] == []


def test_no_page_tells_the_projects_history():
    history = (
        r"(?i)\bcommit [0-9a-f]{7}\b|\bissue #?\d|\bused to be\b|\bno longer is\b|\bpreviously\b"
    )
    assert [page.name for page in PAGES if re.search(history, page.read_text())] == []
