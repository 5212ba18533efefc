"""Programs rely on these names. Add to the lists, and never take from them."""

import dataclasses
import importlib
import inspect
import re

import click
import pytest

from rnamotif.cli import main

PYTHON = {
    "rnamotif": "DescriptorError Hit Motif RnamotifError SequenceError load_motif load_motifs "
    "parse_motifs search __version__ build calibrate to_descriptor align grow Searcher "
    "to_dataframe explain Explanation enrich Enrichment variants Effect Aligned Family Calibration "
    "annotate grep ReadCounts Annotated Gene OutputError",
    "rnamotif.errors": "DescriptorError MemoryLimitError OutputError RnamotifError SequenceError",
    "rnamotif.wcsp": "Consistency Ordering Problem ProblemError Result Solution State Variable",
}
SELECTION = "--all --best --top --max-cost --strand --circular --skip-masked --threads --compete"
SELECTION += " -E --max-evalue --regions --annotation --flank --stranded --transcripts --part"
FLAGS = {
    "search": f"{SELECTION} -o --output -f --format --no-header --evalue --energy --stats "
    "--no-filter --consistency --chunk-size",
    "batch": f"{SELECTION} -o --output --list -f --format --scheduler",
    "annotate": "-o --output -f --format --summary --organism --genetic-code --circular "
    "--locus-tag --threads",
    "grep": "-v --invert-match -c --count -o --output -p --paired-output --other-output "
    "--other-paired-output --interleaved --pair-filter --summary --max-cost --min-bits --strand "
    "--target --threads",
    "motifs": "",
    "show": "-o --output --threads",
    "explain": "--region --misses --loosened --max-cost --strand --threads",
    "build": "--sequence --structure --name --rate --threshold --threads --genome -o --output",
    "calibrate": "--rate --max-cost --skip-masked --effort --seed --threads",
    "align": "--with -f --format -o --output --strand --target --threads",
    "grow": "-o --output --name -E --max-evalue --rounds --fold --regions --annotation --flank "
    "--circular --skip-masked --threads",
    "enrich": "--control --transcripts --part --max-cost --strand --target --skip-masked --seed "
    "-o --output -f --format --threads",
    "variants": "--transcripts --part --max-cost --strand --target -o --output --threads",
    "convert": "-o --output",
    "prepare": "--organism",
}
FORMATS = "tsv bed gff3 fasta jsonl stockholm rnabob pretty html"


def flags_of(name):
    command = main.get_command(click.Context(main), name)
    return {flag: parameter for parameter in command.params for flag in parameter.opts}


@pytest.mark.parametrize("module", PYTHON)
def test_python_names(module):
    found = importlib.import_module(module)
    assert [name for name in PYTHON[module].split() if not hasattr(found, name)] == []


def test_dir_lists_the_interface():
    import rnamotif

    assert [name for name in dir(rnamotif) if not name.startswith("_")] == sorted(rnamotif.__all__)


def test_the_arguments_of_search_and_the_fields_of_a_hit():
    import rnamotif

    arguments = "motif sequences max_cost strand report top circular skip_masked threads filtered"
    arguments += " evalue energy max_evalue regions annotation flank"
    assert {*arguments.split(), "consistency", "chunk_size"} <= {
        *inspect.signature(rnamotif.search).parameters
    }
    fields = "seq_id start end strand motif cost sequence structure marks boundaries costs model "
    fields = (fields + "description record evalue energy").split()
    assert [field.name for field in dataclasses.fields(rnamotif.Hit)][: len(fields)] == fields
    (hit,) = rnamotif.search("string word GGAC\n", "AGGACA")
    assert (hit.gene, hit.relation, hit.distance, hit.flanks) == (None,) * 4
    assert hit.elements[0]._fields[:6] == ("name", "kind", "start", "end", "cost", "sequence")


@pytest.mark.parametrize("command", FLAGS)
def test_commands_and_flags(command):
    assert set(FLAGS[command].split()) <= flags_of(command).keys()


def test_the_help_of_search_has_each_option_under_one_heading(cli):
    options = cli("search", "--help").stdout.partition("Which hits to report:")[2]
    listed = re.findall(r"(?m)^  (?:-\w, )?(--[\w-]+)", options)
    assert sorted(listed) == sorted(["--help", *(it for it in flags_of("search") if it[1] == "-")])
    assert options.index("--best") < options.index("Output:") < options.index("--format")


def test_formats_and_columns(cli):
    assert set(FORMATS.split()) <= set(flags_of("search")["--format"].type.choices)
    header = cli("search", "ire", "-", input=">a\nACGT\n").stdout
    assert header == "seq_id\tstart\tend\tstrand\tmotif\tcost\tsequence\tstructure\n"
    assert cli("motifs").stdout.startswith("name\tlength\tmax-cost\tdescription\n")
