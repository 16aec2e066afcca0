"""The part of the marker that runs inside the student's kernel."""

import json
import os
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

from ..checking import judge
from ..keys import exercises


def prepare() -> None:
    """Throw all output away, and do the slow imports before any cell is timed."""
    sys.stdout = sys.stderr = Path(os.devnull).open("w", encoding="utf-8")  # noqa: SIM115
    for module in ["matplotlib.pyplot", "statsmodels.tsa.arima_process"]:
        import_module(module)
    exercises()


def verdict(exercise: str, variables: dict[str, Any]) -> str:
    """Judge the exercise's answer variable, and return its status and mistake as JSON."""
    found = judge(exercise, variables.get(exercises()[exercise].variable, ...))
    return json.dumps([found.status, found.mistake or ""])
