"""``armakit build``: rerun notebooks, and store them so that a second build changes nothing."""

import hashlib
import os
import re
import subprocess
import tempfile
from collections import Counter
from pathlib import Path

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode

from . import exercise_sets
from .files import write_whole
from .folder import RECORD

_KERNEL = {"name": "python3", "display_name": "Python 3 (ipykernel)", "language": "python"}
_WIDGET = "application/vnd.jupyter.widget-view+json"
_COLOURS = re.compile(r"\x1b\[[0-9;]*m")


def build(path: Path) -> None:
    """Rerun a lecture or a solutions notebook in place, and make the latter's exercises.

    Nothing is written unless every cell runs without an error or a warning.
    """
    path = path.resolve()
    kind, course = path.parent.name, path.parent.parent
    if kind == "exercises":
        raise ValueError(f"exercises are made from their solutions: build solutions/{path.name}")
    if (course / RECORD).exists():
        raise ValueError(
            f"{course} is a student's folder, and building would replace the work in it. "
            "Build in a checkout of the course."
        )
    notebook = tidy(nbformat.read(path, as_version=4), path)
    exercises = exercise_sets.without_answers(notebook) if kind == "solutions" else None
    notebook.cells = _run(notebook, path.parent).cells
    write_whole(path, as_bytes(notebook))
    if exercises:
        write_whole(course / "exercises" / path.name, as_bytes(exercises))


def tidy(source: NotebookNode, path: Path) -> NotebookNode:
    """Return the notebook with the course's metadata, and cell ids that follow from the text."""
    notebook = nbformat.v4.new_notebook(
        metadata={"kernelspec": _KERNEL, "language_info": {"name": "python"}}
    )
    seen: Counter[str] = Counter()
    for cell in source.cells:
        if not (text := cell.source.rstrip()):
            continue
        seen[text] += 1
        tags = cell.metadata.get("tags")
        name = hashlib.sha256(f"{seen[text]} {text}".encode()).hexdigest()[:10]
        fields = {"id": name, "source": text, "metadata": {"tags": tags} if tags else {}}
        notebook.cells.append(nbformat.from_dict({**cell, **fields}))
    # The marker knows a renamed file by this.
    role = "exercises" if path.parent.name == "solutions" else "lecture"
    notebook.metadata.armakit = {role: path.stem}
    if role == "exercises":
        exercise_sets.label(notebook)
    return notebook


def as_bytes(notebook: NotebookNode) -> bytes:
    """Return the content of the notebook's file, which is the same on every system."""
    return (nbformat.writes(notebook) + "\n").encode()


def _run(source: NotebookNode, folder: Path) -> NotebookNode:
    # With no folders to search, the only kernel is that of this interpreter.
    manager = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    client = NotebookClient(
        nbformat.from_dict(source),
        km=manager,
        timeout=600,
        startup_timeout=180,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        force_raise_errors=True,
    )
    env = {name: value for name, value in os.environ.items() if name != "MPLBACKEND"}
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as settings:
        env["IPYTHONDIR"] = settings
        try:
            notebook = client.execute(
                cwd=str(folder), env=env, stderr=subprocess.DEVNULL, cleanup_kc=True
            )
        except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
            raise ValueError(_COLOURS.sub("", str(error))) from None
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if output.get("name") == "stderr":
                raise ValueError(f"this cell warns:\n{cell.source}\n\n{output.text}")
            output.get("data", {}).pop(_WIDGET, None)
            output.get("metadata", {}).pop(_WIDGET, None)
    return notebook
