"""The outputs that the notebooks ship with.

outputs.py keep EXECUTED SHIPPED    writes SHIPPED from an executed copy, without what belongs to that one run
outputs.py check SHIPPED...         fails unless each has small outputs, a picture, and no error
"""

import json
import sys
from pathlib import Path

LARGEST_BYTES = 500_000

# The kernel's start-up script holds this machine's addresses, and a finished progress bar says nothing.
OF_ONE_RUN = ("dotnet-interactive-this-cell", "<progress")


def html(output):
    return "".join(output.get("data", {}).get("text/html", []))


def read(path):
    return json.loads(Path(path).read_text(encoding="utf-8"))


def text(notebook):
    return json.dumps(notebook, indent=1, ensure_ascii=False, sort_keys=True) + "\n"


def code_cells(notebook):
    return [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]


def faults(notebook):
    outputs = [output for cell in code_cells(notebook) for output in cell["outputs"]]
    if any(cell["execution_count"] is None for cell in code_cells(notebook)):
        yield "a cell has not run"
    if not any("data:image/svg" in html(output) for output in outputs):
        yield "it shows no picture"
    if any(output["output_type"] == "error" or output.get("name") == "stderr" for output in outputs):
        yield "it shows an error or a warning"
    if any(mark in html(output) for output in outputs for mark in OF_ONE_RUN):
        yield "it holds outputs of one run"
    if len(text(notebook).encode()) > LARGEST_BYTES:
        yield f"it is larger than {LARGEST_BYTES} bytes"


def check(name, notebook):
    found = list(faults(notebook))
    if found:
        sys.exit(f"{name}: {', and '.join(found)}. Notebooks/refresh makes the outputs.")


def keep(executed, shipped):
    notebook = read(shipped)
    for cell, ran in zip(code_cells(notebook), code_cells(read(executed))):
        cell["execution_count"] = ran["execution_count"]
        cell["outputs"] = [output for output in ran["outputs"] if not any(mark in html(output) for mark in OF_ONE_RUN)]
    Path(shipped).write_text(text(notebook), encoding="utf-8")
    check(shipped, notebook)


if __name__ == "__main__":
    verb, *paths = sys.argv[1:] or [""]
    if verb == "keep" and len(paths) == 2:
        keep(*paths)
    elif verb == "check" and paths:
        for path in paths:
            check(path, read(path))
    else:
        sys.exit(__doc__)
