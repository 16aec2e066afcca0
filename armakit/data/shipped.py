"""The series that come with the course."""

import tomllib
from pathlib import Path

import pandas as pd

FOLDER = Path(__file__).with_name("series")
_CATALOGUE = tomllib.loads((FOLDER / "catalogue.toml").read_text(encoding="utf-8"))


def load(name: str) -> pd.Series:
    """Return one of the series that come with the course, oldest value first.

    Parameters
    ----------
    name : str
        Monthly: ``air_passengers``, ``recruitment``, ``uk_driver_deaths``. Quarterly:
        ``au_arrivals``, ``us_real_gdp``. Yearly: ``lake_huron``, ``lynx``, ``nile``,
        ``sunspots``. Numbered from 1: ``dax``, ``varve``, ``www_usage``.

    Returns
    -------
    pandas.Series
        Floats, indexed by months or quarters (a ``PeriodIndex``), or by integers (``year`` or
        ``t``). Its ``attrs`` hold ``description``, ``unit``, ``credit`` and ``terms``.

    Examples
    --------
    >>> y = load("lake_huron")
    >>> len(y), float(y.loc[1875]), y.attrs["unit"]
    (98, 580.38, 'feet')
    """
    table = pd.read_csv(data_path(name), encoding="utf-8")
    about = dict(_CATALOGUE[name])
    spacing = about.pop("spacing")
    if spacing in ("M", "Q"):
        label = "month" if spacing == "M" else "quarter"
        index = pd.period_range(table["period"][0], periods=len(table), freq=spacing, name=label)
    else:
        index = pd.Index(table["period"], name=spacing)
    series = pd.Series(table["value"].to_numpy(float), index=index, name=name)
    series.attrs.update(about)
    return series


def data_path(name: str) -> Path:
    """Return the path of a shipped series' CSV file, to try `read_series` on.

    >>> data_path("nile").name
    'nile.csv'
    """
    if not isinstance(name, str) or name not in _CATALOGUE:
        raise ValueError(
            f"There is no series called {name!r}. The course has: {', '.join(_CATALOGUE)}. "
            "For a file of your own, use ak.read_series(path)."
        )
    return FOLDER / f"{name}.csv"
