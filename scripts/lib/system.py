"""Runs programs, and installs or names those that are missing."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
BUILDS = Path(os.environ.get("CARGO_TARGET_DIR", PROJECT / "target")).resolve()


def fail(cause):
    sys.exit(f"error: {cause}")


def run(*command, env=None, capture=False):
    """Runs a command in the project's folder, and ends the script if it fails. `env` adds to the environment."""
    words = [str(word) for word in command]
    if not shutil.which(words[0]):
        fail(f"{words[0]} is needed, and is not installed.")
    output = subprocess.PIPE if capture else None
    result = subprocess.run(words, cwd=PROJECT, env={**os.environ, **(env or {})}, stdout=output, encoding="utf-8")
    if result.returncode != 0:
        fail(f"This failed with code {result.returncode}: {' '.join(words)}")
    return result.stdout


def need_debian_packages(packages, programs=()):
    """With apt, installs what is missing. Elsewhere, names the packages unless all the `programs` are there."""
    if not shutil.which("apt-get"):
        if not programs or not all(shutil.which(program) for program in programs):
            fail(f"Install what your system has for these Debian packages: {' '.join(packages)}")
        return
    missing = [package for package in packages if not is_installed(package)]
    if missing:
        print(f"These packages are needed, so they are installed now with apt-get: {' '.join(missing)}", flush=True)
        as_root = [] if os.geteuid() == 0 else ["sudo"]
        apt = [*as_root, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get"]
        run(*apt, "update")
        run(*apt, "install", "--yes", "--no-install-recommends", *missing)


def is_installed(package):
    status = subprocess.run(["dpkg-query", "--show", "--showformat=${Status}", package], capture_output=True, text=True)
    return "ok installed" in status.stdout
