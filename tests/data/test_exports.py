"""Layouts that accounts departments and statistics offices export."""

import re

import pandas as pd
import pytest

FISCAL = pd.period_range("2021-04", periods=30, freq="M")


def long_form(label, step=1):
    rows = [f"{label((t - 3).year)},{t.strftime('%b')},{k}" for k, t in enumerate(FISCAL)]
    return "|".join(["Year,Month,Sales", *rows[::step]])


def grid(label):
    rows = [[label(2021 + i), *range(30)[12 * i : 12 * i + 12]] for i in range(3)]
    return "|".join(",".join(map(str, r)) for r in [["Year", *FISCAL[:12].strftime("%b")], *rows])


@pytest.mark.parametrize("layout", [long_form, lambda label: long_form(label, -1), grid])
@pytest.mark.parametrize(
    "label, fiscal",
    [(str, "start"), (lambda y: f"FY{y + 1}", "end"), (lambda y: f"{y}/{y - 1999}", None)],
)
def test_a_fiscal_year_keeps_its_order(read, layout, label, fiscal):
    y = read(layout(label), fiscal=fiscal)
    assert list(y.index) == list(FISCAL) and y.tolist() == list(range(30))


def test_a_fiscal_year_with_one_number_must_be_explained(read):
    with pytest.raises(ValueError, match='from Apr.*fiscal="start"'):
        read(long_form(str))


def advice(read, text):
    """Follow each skip= that the refusal offers."""
    with pytest.raises(ValueError) as refusal:
        read(text)
    offers = re.findall(r"skip=(range\(.*?\)|\[\*.*?\])", str(refusal.value))
    return [read(text, skip=eval(offer)).tolist() for offer in offers]


def test_each_of_three_frequencies_can_be_had(read):
    years = "2019,1|2020,2|2021,3"
    quarters = "2019 Q1,4|2019 Q2,5|2019 Q3,6|2019 Q4,7"
    months = "2019 JAN,8|2019 FEB,9|2019 MAR,10|2019 APR,11|2019 MAY,12"
    found = advice(read, f"Title,GDP|{years}|{quarters}|{months}")
    assert found == [[1, 2, 3], [4, 5, 6, 7], [8, 9, 10, 11, 12]]


def test_each_of_two_tables_can_be_had(read):
    actual = "Month,Sales|2020-01,1|2020-02,2|2020-03,4"
    budget = "Budget|Month,Plan|2020-04,7|2020-05,8|2020-06,6"
    assert advice(read, f"{actual}||{budget}") == [[1, 2, 4], [7, 8, 6]]


def test_a_flag_is_dropped_and_an_accountants_dash_is_zero(shown):
    assert (
        shown("year,x|2001,1.5|2002,: e|2003,2.5 ep|2004,3") == "2001=1.5 2002=nan 2003=2.5 2004=3"
    )
    assert shown("year,x|2001,$1.50|2002, $-  |2003,$3.00") == "2001=1.5 2002=0 2003=3"
