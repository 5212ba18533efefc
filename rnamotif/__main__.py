from rnamotif.cli import main

main(prog_name="rnamotif")
