"""Run the tutorials (all, or those named) and store what reads well without a kernel."""

import re
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

WIDGET = "application/vnd.jupyter.widget-view+json"


def executed(path: Path, *more_code: str) -> nbformat.NotebookNode:
    notebook = nbformat.read(path, as_version=4)
    notebook.cells += map(nbformat.v4.new_code_cell, more_code)
    resources = {"metadata": {"path": str(path.parent)}}
    NotebookClient(notebook, resources=resources, store_widget_state=False, record_timing=False).execute()
    notebook.metadata.pop("language_info", None)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = [output for output in cell.outputs if _tidy(output)]
    return notebook


def _tidy(output: nbformat.NotebookNode) -> bool:
    """Strip what belongs to one machine or one kernel. Returns whether anything is left."""
    if output.get("name") == "stderr":
        output.text = "".join(re.findall(r"\w+Warning: .*\n", output.text))
        return bool(output.text)
    if "image/png" in output.get("data", {}):
        output.data.pop("text/html", None)
    return WIDGET not in output.get("data", {})


if __name__ == "__main__":
    for path in map(Path, sys.argv[1:] or sorted(Path(__file__).parent.glob("*.ipynb"))):
        print(path.name, flush=True)
        nbformat.write(executed(path), path)
