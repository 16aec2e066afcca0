"""The two CSV files, written so that a spreadsheet shows what they say."""

import csv
import io
import os
import tempfile
from contextlib import suppress
from pathlib import Path

from ..saving import unused, write_whole
from .results import Result

Rows = list[list[object]]


def check_destinations(paths: list[Path]) -> None:
    """Refuse before the marking, and not after it, a file that could not or must not be written."""
    if len({path.resolve() for path in paths}) < len(paths):
        raise ValueError("--csv and --gradebook need different files")
    for path in paths:
        if path.is_dir() or path.suffix.lower() in {".ipynb", ".xlsx", ".xls"}:
            raise ValueError(f"cannot write the marks to {path}. Give a name such as marks.csv.")
        if not (path.parent.is_dir() and os.access(path.parent, os.W_OK)):
            raise ValueError(f"cannot write {path}: {path.parent} is missing or read-only")
        if _is_locked(path):
            raise ValueError(
                f"{path} is open in a spreadsheet, or is read-only. Close it, or name another file."
            )


def verdicts(results: list[Result]) -> Rows:
    """Return a header, and a row for each student and exercise."""
    rows: Rows = [
        [result.student.name, name, exercise, mark.status, mark.mistake, result.student.id]
        for result in results
        for name, script in result.scripts.items()
        for exercise, mark in script.marks.items()
    ]
    rows.insert(0, ["student", "notebook", "exercise", "status", "mistake", "id"])
    return rows if _has_ids(results) else [row[:-1] for row in rows]


def gradebook(results: list[Result]) -> Rows:
    """Return a header, and a row for each student with the marks by paper and in all."""
    names = sorted({name for result in results for name in result.scripts})
    rows: Rows = [["student", *names, "correct", "out_of", "percent", "id", "flags"]]
    for result in results:
        student, scripts = result.student, result.scripts
        scores = [scripts[name].score()[0] if name in scripts else "" for name in names]
        total, most = result.score()
        totals = [total, most, round(100 * total / most, 1)]
        rows.append([student.name, *scores, *totals, student.id, "; ".join(result.flags)])
    has_exam = any(result.has_exam() for result in results)
    return rows if _has_ids(results) or has_exam else [row[:-2] for row in rows]


def write(path: Path, rows: Rows) -> Path:
    """Write the rows, and return where: to another file if ``path`` was locked in the meantime."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [_as_text(v) if isinstance(v, str) else v for v in row] for row in rows
    )
    # Without the byte-order mark, Excel garbles a name with an accent.
    content = text.getvalue().encode("utf-8-sig", errors="replace")
    for place in [path, unused(path)]:
        with suppress(OSError):
            if not _is_locked(place):
                write_whole(place, content)
                return place
    place = Path(tempfile.mkdtemp(prefix="armakit-marks-"), path.name)
    write_whole(place, content)
    return place


def _has_ids(results: list[Result]) -> bool:
    return any(result.student.id for result in results)


def _is_locked(path: Path) -> bool:
    """On Windows a spreadsheet holds the file itself. Elsewhere it puts a lock file beside it."""
    if not path.exists():
        return False
    try:
        path.open("r+b").close()
    except OSError:
        return True
    return any(path.with_name(lock).exists() for lock in (f".~lock.{path.name}#", f"~${path.name}"))


def _as_text(text: str) -> str:
    """Put an apostrophe before what a spreadsheet would run (=1+1) or rewrite (007, 3.10)."""
    altered = text.lstrip().startswith(("=", "+", "-", "@"))
    with suppress(ValueError):
        altered |= text[:1].isdigit() and "_" not in text and f"{float(text):.15g}" != text
    return f"'{text}" if altered else text
