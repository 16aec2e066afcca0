import pytest
import statsmodels.api as sm

import armakit as ak
from armakit.data.shipped import FOLDER

NAMES = sorted(path.stem for path in FOLDER.glob("*.csv"))


@pytest.mark.parametrize("name", NAMES)
def test_a_series_has_the_dates_and_values_of_its_file(name):
    lines = (FOLDER / f"{name}.csv").read_text(encoding="utf-8").split()[1:]
    rows = [line.replace("-Q", "Q").split(",") for line in lines]
    y = ak.load(name)
    assert [(str(t), value) for t, value in y.items()] == [(t, float(v)) for t, v in rows]
    assert y.name == name


@pytest.mark.parametrize("name", NAMES)
def test_a_series_keeps_the_credit_of_the_sources_page(name):
    attrs = ak.load(name).attrs
    page = (FOLDER / "SOURCES.md").read_text(encoding="utf-8").splitlines()
    (row,) = [line for line in page if f"`{name}.csv`" in line]
    assert set(attrs) == {"description", "unit", "credit", "terms"}
    assert attrs["credit"] in row
    assert ("public domain" in attrs["terms"]) == (name in ("nile", "sunspots", "us_real_gdp"))


def test_the_nile_is_that_of_statsmodels():
    theirs = sm.datasets.nile.load_pandas().data
    assert ak.load("nile").to_dict() == dict(zip(theirs["year"], theirs["volume"], strict=True))


def test_an_unknown_name_lists_all_twelve():
    assert len(NAMES) == 12
    with pytest.raises(ValueError, match=", ".join(NAMES)):
        ak.load("huron")
