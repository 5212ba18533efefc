"""Tables for the motifs that `rnamotif build` learns with its default options."""

import random
from collections import Counter, defaultdict
from collections.abc import Iterator
from statistics import geometric_mean, median

from _accuracy import peers, splits
from _accuracy.peers import Found
from _accuracy.setting import Row, Setting, gc_share, read_fasta
from rnamotif.constants import DEFAULT_RATES
from rnamotif.learn.building.build import build_motif
from rnamotif.learn.building.runs import lay_out
from rnamotif.scan.chance.background import shuffled

COVERED = 0.8
SKEWED_LENGTH = 5_000_000
CHANCE_MOTIFS = 30


def _counts(setting: Setting, split: splits.Split) -> Counter[str]:
    """A member is found when a hit on its strand overlaps it."""
    path = peers.fasta(setting.work, split.records)
    members = [
        Found(seq_id, splits.FLANK + 1, len(letters) - splits.FLANK, "+")
        for seq_id, letters in split.records
    ]
    hits = {
        "rnamotif": peers.searched(build_motif(split.training).motif, path),
        "Infernal": peers.cmsearch(peers.model(setting.work, split.training), path),
        "nhmmer": peers.nhmmer(setting.work, split.training, path),
    }
    counts = Counter(families=1, members=len(members))
    for tool, found in hits.items():
        counts[tool] = sum(peers.coverage(member, found) > 0 for member in members)
    counts["covered"] = sum(peers.coverage(it, hits["rnamotif"]) >= COVERED for it in members)
    return counts


def remote_members(setting: Setting) -> Iterator[Row]:
    """Remote members"""
    totals: dict[str, Counter[str]] = defaultdict(Counter)
    for family in setting.families:
        if split := splits.remote(family):
            counts = _counts(setting, split)
            totals["odd" if int(family.accession[2:]) % 2 else "even"] += counts
            runs = lay_out(len(family.rows[0]), sorted(family.pairs), most_knots=1)
            if any(run.is_knot for run in runs):
                totals["with a pseudoknot"] += counts
    columns = "families", "members", "rnamotif", "covered", "Infernal", "nhmmer"
    yield "set", *columns, "rnamotif / Infernal"
    for name, counts in sorted(totals.items()):
        ratio = counts["rnamotif"] / counts["Infernal"]
        yield name, *(counts[column] for column in columns), f"{ratio:.1%}"


def halves(setting: Setting) -> Iterator[Row]:
    """Random halves"""
    tools, shares = ("rnamotif", "Infernal", "nhmmer"), []
    yield "family", "held out", *tools
    for family in setting.seeds:
        counts = _counts(setting, splits.halves(family))
        shares.append([counts[tool] / counts["members"] for tool in tools])
        yield family.name, counts["members"], *(f"{share:.0%}" for share in shares[-1])
    yield "median", "", *(f"{median(column):.0%}" for column in zip(*shares, strict=True))


def chance_hits(setting: Setting) -> Iterator[Row]:
    """Chance hits"""
    chooser, backgrounds = random.Random(0), {}
    for gc in 0.3, 0.5, 0.7:
        letters = chooser.choices("ACGT", [1 - gc, gc, gc, 1 - gc], k=SKEWED_LENGTH)
        backgrounds[f"random, {gc:.0%} GC"] = [("random", "".join(letters))]
    for path in setting.data / "ecoli_k12.fa.gz", *setting.genomes:
        records = read_fasta(path)
        label = f"{path.name.partition('.')[0]}, {gc_share(records):.0%} GC"
        backgrounds[f"{label}, shuffled"] = [(name, shuffled(it, 0)) for name, it in records]
        backgrounds[f"{label}, reversed"] = [(name, it[::-1]) for name, it in records]
    families = {it.name: it for it in (*setting.seeds, *setting.sample)}
    motifs = [build_motif(family).motif for family in [*families.values()][:CHANCE_MOTIFS]]
    yield "sequence", "Mnt", "loci", "loci / stated rate", "most of one motif"
    for label, records in backgrounds.items():
        mnt = sum(len(letters) for _, letters in records) / 1e6
        counts = Counter(hit.family for hit in peers.searched(motifs, records))
        ratio = counts.total() / (DEFAULT_RATES["chance"] * mnt * len(motifs))
        worst = "".join(f"{count} ({name})" for name, count in counts.most_common(1))
        yield label, f"{mnt:.1f}", counts.total(), f"{ratio:.2f}", worst


def speed(setting: Setting) -> Iterator[Row]:
    """Time on E. coli"""
    descriptor, nothing = setting.work / "timed.des", peers.fasta(setting.work, [("a", "ACGT")])
    times = []
    for family in setting.sample:
        descriptor.write_text(build_motif(family).descriptor())
        cm = peers.model(setting.work, family)
        start_up = peers.our_seconds(descriptor, nothing, "--best")
        ours = peers.our_seconds(descriptor, setting.e_coli, "--best")
        theirs = peers.seconds("cmsearch", "--cpu", "0", cm, setting.e_coli)
        times.append((max(ours - start_up, 0.01), ours, theirs, family.name))
    yield "family", "rnamotif, s", "without start-up", "`cmsearch`, s"
    net, whole, peer = (geometric_mean(row[column] for row in times) for column in range(3))
    yield f"geometric mean of {len(times)}", f"{whole:.2f}", f"{net:.2f}", f"{peer:.2f}"
    for net, whole, peer, name in sorted(times, key=lambda row: row[2] / row[0])[:5]:
        yield name, f"{whole:.2f}", f"{net:.2f}", f"{peer:.2f}"
