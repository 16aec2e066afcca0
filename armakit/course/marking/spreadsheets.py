"""The two CSV files, written so that a spreadsheet shows what they say."""

import csv
import io
import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from ..files import write_whole
from .results import Results, count


def check_destinations(paths: list[Path]) -> None:
    """Refuse before the marking, and not after it, a file that could not or must not be written."""
    if len({path.resolve() for path in paths}) < len(paths):
        raise ValueError("--csv and --gradebook need different files")
    for path in paths:
        if path.is_dir() or path.suffix.lower() in {".ipynb", ".xlsx", ".xls"}:
            raise ValueError(f"cannot write the marks to {path}. Give a name such as marks.csv.")
        if not (path.parent.is_dir() and os.access(path.parent, os.W_OK)):
            raise ValueError(f"cannot write {path}: {path.parent} is missing or read-only")


def write_verdicts(path: Path, results: Results) -> None:
    """Write a row for each student and exercise."""
    rows = (
        [student, name, exercise, mark.status, mark.mistake]
        for student, sets in results.items()
        for name, marks in sets.items()
        for exercise, mark in marks.items()
    )
    _write(path, ["student", "notebook", "exercise", "status", "mistake"], rows)


def write_gradebook(path: Path, results: Results) -> None:
    """Write a row for each student, with the number of correct answers in each set and in all."""
    names = sorted({name for sets in results.values() for name in sets})
    rows = []
    for student, sets in results.items():
        scores = {name: count(marks, "correct") for name, marks in sets.items()}
        total, most = sum(scores.values()), sum(map(len, sets.values()))
        by_set = [scores.get(name, "") for name in names]
        rows.append([student, *by_set, total, most, round(100 * total / most, 1)])
    _write(path, ["student", *names, "correct", "out_of", "percent"], rows)


def _write(path: Path, header: list[str], rows: Iterable[Sequence[object]]) -> None:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(header)
    writer.writerows([_as_text(v) if isinstance(v, str) else v for v in row] for row in rows)
    # Without the byte-order mark, Excel garbles a name with an accent.
    write_whole(path, text.getvalue().encode("utf-8-sig", errors="replace"))


def _as_text(text: str) -> str:
    """Put an apostrophe before what a spreadsheet would run (=1+1) or rewrite (007, 3.10)."""
    altered = text.lstrip().startswith(("=", "+", "-", "@"))
    with suppress(ValueError):
        altered |= text[:1].isdigit() and "_" not in text and f"{float(text):.15g}" != text
    return f"'{text}" if altered else text
