"""What users may rely on."""

import inspect
import re
from pathlib import Path

import ipywidgets

import armakit as ak
from armakit.checking import key_files
from armakit.course import cli
from armakit.tutor.practice.topics import TOPICS


def described(name, thing):
    """Write a name with its arguments and their defaults."""
    if not (inspect.isroutine(thing) or inspect.isclass(thing)):
        return name
    parameters = inspect.signature(thing).parameters
    bare = [p.replace(annotation=p.empty) for key, p in parameters.items() if key[0] != "_"]
    return name + re.sub(r"<.*?function (\w+).*?>", r"\1", str(inspect.Signature(bare)))


def offered():
    modules = {
        "": ak,
        "plot.": ak.plot,
        "steps.": ak.steps,
        "explore.": ak.explore,
        "keys.": ak.keys,
        "keys.slips.": ak.keys.slips,
    }
    for prefix, module in modules.items():
        for name in module.__all__:
            yield described(prefix + name, getattr(module, name))
    for module in (ak.keys.oracle, ak.keys.rounding):
        for name, function in inspect.getmembers(module, inspect.isfunction):
            if name[0] != "_":
                yield described(f"keys.{module.__name__.rpartition('.')[2]}.{name}", function)
    y = ak.load("nile")
    fit = ak.fit(y, (1, 0, 0))
    results = [fit, fit.model, fit.forecast(1), fit.ljung_box(5), fit.model.closed_form("psi")]
    results += [ak.backtest(y, (1, 0, 0), origins=1), ak.unit_root_tests(y), ak.practice("psi", 1)]
    sheet, paper = ak.steps.psi("AR(1)"), ak.exam(1, questions=1)
    results += [sheet, sheet.hint(), paper, paper.submit(), ak.explore.ar1(), ak.explore.drill()]
    for result in [*results, ak.check("3.2", ...), ak.durbin_levinson([2, 1])]:
        inherited = dir(ipywidgets.VBox() if isinstance(result, ipywidgets.VBox) else ())
        for name in dir(result):
            if name[0] != "_" and name not in inherited:
                yield described(f"{type(result).__name__}.{name}", getattr(result, name))
    yield from (f"exercise {e.id} {e.variable}" for e in key_files.exercises().values())
    yield from (f"practice {topic}" for topic in TOPICS)
    for command, parser in cli._parser()._subparsers._group_actions[0].choices.items():
        flags = (flag for action in parser._actions for flag in action.option_strings)
        yield from (f"armakit {command} {flag}" for flag in flags if flag not in ("-h", "--help"))


def test_nothing_public_is_lost_or_changed_and_nothing_is_public_by_accident():
    promised = Path(__file__).with_name("public.txt").read_text(encoding="utf-8").splitlines()
    assert set(offered()) == set(promised)
