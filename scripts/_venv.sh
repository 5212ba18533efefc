# Sourced by run and test, with $root set. Standard output belongs to the command that follows.

# ensure_venv STAMP REQUIREMENT installs into .venv, once, and again when pyproject.toml changes.
ensure_venv() {
    local stamp="$root/.venv/.installed-$1"
    [ "$stamp" -nt "$root/pyproject.toml" ] && return
    echo "rnamotif: installing into $root/.venv" >&2
    python3 - "$root" "$stamp" "$2" >&2 <<'PYTHON'
import fcntl, pathlib, subprocess, sys, venv

root, stamp = map(pathlib.Path, sys.argv[1:3])
project = root / "pyproject.toml"
with project.open() as lock:
    # Both ends of a pipeline may be a first use.
    fcntl.flock(lock, fcntl.LOCK_EX)
    if not stamp.exists() or stamp.stat().st_mtime <= project.stat().st_mtime:
        if not (root / ".venv/bin/pip").exists():
            venv.create(root / ".venv", with_pip=True, symlinks=True)
        pip = [root / ".venv/bin/python", "-m", "pip", "--disable-pip-version-check"]
        if subprocess.call([*pip, "install", "--quiet", "--editable", sys.argv[3]], cwd=root):
            sys.exit("rnamotif: pip could not install the project")
        # An editable install has no bytecode, and some machines forbid a run to write it.
        subprocess.call([pip[0], "-m", "compileall", "-q", root / "rnamotif"])
        stamp.touch()
PYTHON
}
