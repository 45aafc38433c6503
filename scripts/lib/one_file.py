"""Makes the page for browsers into one HTML file, which asks for nothing else."""

import base64
import gzip
import html
import json
import re

from system import fail

# packaging/web/parts.js knows these two by the same names, and fills in the form in the same way.
PROGRAM = "trustscope.wasm.gz"
FORM = "one-file.txt.gz"


def write_form(folder):
    """Adds the form to the served page's folder. That is the one file without its two packed parts."""
    page = (folder / "index.html").read_text(encoding="utf-8")
    icon = data_address("image/svg+xml", (folder / "trustscope.svg").read_bytes())
    page = replace_once(page, 'href="trustscope.svg"', f'href="{icon}"')
    page = replace_once(page, '<script type="module" src="start.js" onerror="failToStart()"></script>', scripts(folder))
    parts = "".join(f'<script type="application/gzip" id="{name}">{{{name}}}</script>\n' for name in [FORM, PROGRAM])
    page = replace_once(page, "</body>", f"{licences(folder)}\n{parts}</body>")
    # A course system may name any encoding for the file.
    (folder / FORM).write_bytes(gzip.compress(page.encode("ascii", "xmlcharrefreplace"), mtime=0))


def filled_form(folder):
    page = gzip.decompress((folder / FORM).read_bytes()).decode("ascii")
    for name in [FORM, PROGRAM]:
        page = replace_once(page, f"{{{name}}}", base64.b64encode((folder / name).read_bytes()).decode())
    return page.encode("ascii")


def scripts(folder):
    """A module that is a data address has no folder, so the modules name each other through an import map."""
    imports = {}
    for path in sorted(folder.glob("*.js")):
        source = re.sub(r"""(\bfrom ["'])\./""", r"\1", path.read_text(encoding="utf-8"))
        imports[path.name] = data_address("text/javascript", source.encode())
    import_map = json.dumps({"imports": imports}, indent=0)
    return f'<script type="importmap">{import_map}</script>\n<script type="module" onerror="failToStart()">import "start.js";</script>'


def licences(folder):
    """The file is handed on alone, and so must carry them itself."""
    texts = [f"{path.name}\n\n{path.read_text(encoding='utf-8')}" for path in sorted((folder / "licences").iterdir())]
    text = html.escape("\n\n".join(texts), quote=False)
    return f'<template id="licences"><pre>\n{text}\n</pre></template>'


def data_address(kind, contents):
    return f"data:{kind};base64,{base64.b64encode(contents).decode()}"


def replace_once(text, old, new):
    if text.count(old) != 1:
        fail(f"The page must have {old} once, and has it {text.count(old)} times.")
    return text.replace(old, new)
