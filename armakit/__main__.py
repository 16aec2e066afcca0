"""``python -m armakit`` is the ``armakit`` command."""

from .course.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
