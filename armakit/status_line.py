"""A line that counts through long work, and is never seen in quick work."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from time import monotonic, thread_time
from typing import TypeVar

_Item = TypeVar("_Item")
_QUIET_SECONDS = 2.0  # of work and not of waiting, so that a busy machine changes no output
_WIDTH = 79


@contextmanager
def status(show: bool) -> Iterator[Callable[[str], None]]:
    """Give a function that rewrites the line, once the work has lasted. It is wiped at the end."""
    stream = sys.stdout if "ipykernel" in sys.modules else sys.stderr  # Jupyter paints stderr red
    due = first = thread_time() + _QUIET_SECONDS

    def say(line: str) -> None:
        nonlocal due
        if show and thread_time() > due:
            print(f"\r{line:{_WIDTH}}", end="", file=stream, flush=True)
            due += _QUIET_SECONDS / 10

    try:
        yield say
    finally:
        if due != first:
            print(f"\r{'':{_WIDTH}}\r", end="", file=stream, flush=True)


def counted(items: Sequence[_Item], what: str, show: bool) -> Iterator[_Item]:
    """Yield the items, and after two seconds say how many are done.

    >>> list(counted([1, 2], "fits", show=True))
    [1, 2]
    """
    began = monotonic()
    with status(show) as say:
        for done, item in enumerate(items):
            if done:
                left = (monotonic() - began) * (len(items) - done) / done
                say(f"{done} of {len(items)} {what} done, about {left:.0f} s to go")
            yield item
