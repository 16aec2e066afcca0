"""Writing a file so that an interruption cannot leave half of it."""

import os
from pathlib import Path


def write_whole(path: Path, content: bytes) -> None:
    """Give ``path`` this content in one step: it holds either all of the old or all of the new."""
    if path.is_file() and path.read_bytes() == content:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        with partial.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
