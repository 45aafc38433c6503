"""A throwaway Wine installation that can run the Windows download."""

import os
import shlex
import subprocess
from contextlib import contextmanager

from system import need_debian_packages, run

# Rust's standard library takes its random numbers from this DLL, which every real Windows 10 has, and Wine 8 lacks.
RANDOM_NUMBERS = """
int __stdcall SystemFunction036(void *buffer, unsigned long length);
__declspec(dllexport) int __stdcall ProcessPrng(void *buffer, unsigned long long length) {
    return SystemFunction036(buffer, length);
}
"""

# Wine's own services would inherit a pipe and hold it open, so the output goes through files.
LAUNCHER = """#!/bin/sh
export PATH={search_path}
wine {program} "$@" >"$0.out" 2>"$0.err"
code=$?
cat "$0.out"
cat "$0.err" >&2
rm "$0.out" "$0.err"
exit $code
"""


@contextmanager
def prefix_in(folder):
    """Gives the variables that select the installation, and ends its processes afterwards."""
    need_debian_packages(["wine", "wine64"], ["wine", "wineserver"])
    # Without the overrides, Wine would offer to download .NET and a browser engine.
    env = {"WINEPREFIX": str(folder), "WINEDEBUG": "-all", "WINEDLLOVERRIDES": "mscoree,mshtml="}
    try:
        run("wine", "wineboot", "--init", env={**env, "DISPLAY": ""})
        add_random_numbers(folder)
        yield env
    finally:
        subprocess.run(["wineserver", "--kill"], env={**os.environ, **env})


def add_random_numbers(folder):
    library = folder / "drive_c/windows/system32/bcryptprimitives.dll"
    if not library.exists():
        source = folder / "bcryptprimitives.c"
        source.write_text(RANDOM_NUMBERS)
        run("x86_64-w64-mingw32-gcc", "-shared", source, "-ladvapi32", "-o", library)


def write_launcher(path, program):
    """A script that the tests can start in place of the Linux program, even where they empty the PATH."""
    script = LAUNCHER.format(search_path=shlex.quote(os.environ["PATH"]), program=shlex.quote(str(program)))
    path.write_text(script, encoding="utf-8")
    path.chmod(0o755)
