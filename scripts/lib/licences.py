"""Gathers the licences of every crate, font and library that is linked into the program."""

import json
import re
from collections import defaultdict
from pathlib import Path

from system import PROJECT, fail, run

LICENCE_FILE = re.compile(r"(licen[cs]e|copying|copyright|notice|unlicense|ofl|ufl)(\b|_)|.*[-_]licen[cs]e\b", re.IGNORECASE)
NOT_LINKED = {"tests", "test", "examples", "benches"}
SOURCE_ENDINGS = {".rs", ".py", ".toml", ".json", ".yml"}
RULE = "=" * 100

STANDARD_TEXTS = PROJECT / "packaging/licences"
MINGW_NOTICES = Path("/usr/share/doc/mingw-w64-common/copyright")
GCC_NOTICE = """The parts of GCC's runtime libraries (libgcc, libstdc++) that are linked in are copyright of the Free Software
Foundation, and are under version 3 of the GNU General Public License with version 3.1 of the GCC Runtime Library
Exception, which lets a program carry them under its own terms: https://www.gnu.org/licenses/gcc-exception-3.1.html"""


def write(folder, target):
    folder.mkdir(parents=True)
    for path in [PROJECT / "LICENSE-MIT", PROJECT / "LICENSE-APACHE"]:
        (folder / f"{path.name}.txt").write_bytes(path.read_bytes())
    (folder / "LICENSE-INTER-FONT.txt").write_bytes((PROJECT / "assets/fonts/OFL.txt").read_bytes())
    (folder / "THIRD-PARTY.txt").write_text(third_party(target), encoding="utf-8")


def third_party(target):
    """Each text stands once, under the names of all that it covers."""
    covered = defaultdict(list)
    for crate in linked_crates(target):
        for text in own_texts(crate) or [standard_text(crate)]:
            covered[text].append(f"{crate['name']} {crate['version']} ({crate['license']})")
    covered[apache_text()].append("Rust's standard library (MIT OR Apache-2.0)")
    if target.endswith("-gnu"):
        covered[GCC_NOTICE].append("GCC's runtime libraries")
    if target.endswith("-windows-gnu"):
        if not MINGW_NOTICES.is_file():
            fail(f"The notices of MinGW-w64's runtime are needed, and {MINGW_NOTICES} is missing.")
        covered[read(MINGW_NOTICES)].append("MinGW-w64's runtime and winpthreads")
    sections = ["trustscope contains the following work of others.\n"]
    for text, names in covered.items():
        sections.append("\n".join([RULE, *dict.fromkeys(names), RULE, "", text, ""]))
    return "\n".join(sections)


def linked_crates(target):
    options = ["--locked", "--target", target, "--edges", "normal,no-proc-macro", "--prefix", "none"]
    linked = {tuple(line.split()[:2]) for line in run("cargo", "tree", *options, capture=True).splitlines()}
    metadata = run("cargo", "metadata", "--locked", "--format-version", "1", "--filter-platform", target, capture=True)
    crates = json.loads(metadata)["packages"]
    return [crate for crate in crates if crate["source"] and (crate["name"], f"v{crate['version']}") in linked]


def own_texts(crate):
    """From all its folders, since fonts and C++ sources within a crate have licences of their own."""
    root = Path(crate["manifest_path"]).parent
    texts = []
    for path in sorted(root.rglob("*")):
        is_licence = LICENCE_FILE.match(path.name) and path.suffix not in SOURCE_ENDINGS
        is_beside_font = path.suffix == ".txt" and path.parent.name == "fonts"
        if (is_licence or is_beside_font) and path.is_file() and NOT_LINKED.isdisjoint(path.relative_to(root).parts):
            texts.append(read(path))
    return texts


def standard_text(crate):
    """For a crate that names its licence, and ships no copy of it."""
    choices = re.split(r" OR |/", crate["license"] or "")
    holders = ", ".join(crate["authors"]) or f"the authors of {crate['name']}"
    if "Apache-2.0" in choices:
        return apache_text()
    if "MIT" in choices:
        return re.sub(r"Copyright .*", lambda _: f"Copyright (c) {holders}", read(PROJECT / "LICENSE-MIT"), count=1)
    for choice in choices:
        path = STANDARD_TEXTS / f"{choice}.txt"
        if path.is_file():
            return read(path).replace("{holders}", holders)
    fail(f"{crate['name']} ships no text of its licence, {crate['license']}. Add that text to {STANDARD_TEXTS}.")


def apache_text():
    return read(PROJECT / "LICENSE-APACHE")


def read(path):
    return path.read_text(encoding="utf-8", errors="replace").strip("\n")
