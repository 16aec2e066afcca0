"""Set the course up in a virtual environment of its own, and run it. Needs only Python.

    python run.py lab [FOLDER] [--no-solutions] [-- JupyterLab's options]
    python run.py test [pytest's options]

The other commands of armakit work too: init, check and build.
"""

import hashlib
import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)


def make_environment() -> None:
    """Make .venv, unless a whole one is there: pip is the last thing to be put into it."""
    if PYTHON.exists() and any(PYTHON.parent.glob("pip*")):
        return
    print(f"Making a virtual environment in {VENV}", flush=True)
    if subprocess.call([sys.executable, "-m", "venv", "--clear", str(VENV)]):
        sys.exit(
            "Python could not make a virtual environment. "
            "On Debian or Ubuntu, install the package python3-venv and try again."
        )


def install(extra: str) -> None:
    """Install armakit and what it needs, unless that was done for these very requirements."""
    constraints = ROOT / "constraints.txt"
    wanted = os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes() + constraints.read_bytes()
    digest = hashlib.sha256(wanted).hexdigest()
    stamp = VENV / "armakit-installed"
    if stamp.exists() and stamp.read_text(encoding="utf-8") in (digest + extra, digest + "[test]"):
        return
    print("Installing armakit and what it needs. This takes a few minutes, once.", flush=True)
    pip = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check", "-e", "." + extra]
    if subprocess.call([*pip, "-c", constraints.name, "--only-binary=:all:"], cwd=ROOT):
        print("The tested versions could not be installed. Trying the newest ones.", flush=True)
        if subprocess.call(pip, cwd=ROOT):
            sys.exit("The installation failed; pip says why above. It needs the internet once.")
    stamp.write_text(digest + extra, encoding="utf-8")


def hand_over(*arguments: str) -> None:
    """Become the environment's Python, so that Ctrl-C and the exit status are its own."""
    command = [str(PYTHON), "-m", *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command))


def main() -> None:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"armakit needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    command, *arguments = sys.argv[1:] or ["--help"]
    if command not in ("lab", "test", "init", "check", "build"):
        print(__doc__)
        sys.exit(0 if command in ("-h", "--help") else 2)
    make_environment()
    install("[test]" if command == "test" else "")
    if command == "test":
        os.chdir(ROOT)
        hand_over("pytest", "-n", "auto", "--maxprocesses", "8", *arguments)
    hand_over("armakit", command, *arguments)


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit("Stopped. Run the same command again to carry on.")
