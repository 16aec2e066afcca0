import numpy as np
import pytest


def table(cells, separator=","):
    rows = [f'{2001 + i}{separator}"{cell}"' for i, cell in enumerate(cells)]
    return "|".join([f"year{separator}x", *rows])


@pytest.mark.parametrize(
    ("cells", "separator", "values"),
    [
        (["1,234", "2,345"], ",", [1234, 2345]),
        (["1.234", "2.345"], ",", [1.234, 2.345]),
        (["1.234", "2.345"], "\t", [1.234, 2.345]),
        (["1,234", "2,5"], ",", [1.234, 2.5]),
        (["1.234", "2.345,5"], ";", [1234, 2345.5]),
        (["1.234", "987"], ";", [1234, 987]),
        (["1,234", "987"], "\t", [1234, 987]),
        (["1,234", "0,987"], ";", [1.234, 0.987]),
        (["1.234", "1.234.567"], ";", [1234, 1234567]),
        (["1 234,5", "2\u202f345", "3\xa0456"], ";", [1234.5, 2345, 3456]),
        (["2 710,349", "2 778,801"], ";", [2710.349, 2778.801]),
        (["1'234.5", "12,34,567"], ",", [1234.5, 1234567]),
        (["$1,200.50", "($300)", "-$4", "$-5", "6"], ",", [1200.5, -300, -4, -5, 6]),
        (["1,5 €", "\u22122 €", "3- €"], ";", [1.5, -2, -3]),
        (["5.5%", "-1 %", "0"], ",", [5.5, -1, 0]),
        (["1e3", "+2.5E-1", ".5", "１２"], ",", [1000, 0.25, 0.5, 12]),
    ],
)
def test_numbers_are_read_as_written(read, cells, separator, values):
    assert read(table(cells, separator)).tolist() == values


@pytest.mark.parametrize("mark", ["", "NA", "n/a", "NaN", "#N/A", ".", "..", "-", ":", "NULL"])
def test_a_mark_for_no_value_is_a_gap(read, mark):
    np.testing.assert_array_equal(read(table([4, mark, 6])), [4, np.nan, 6])


@pytest.mark.parametrize(
    "slip", ["1o", "1.2.3", "12 3", "<5", "5²", "#DIV/0!", "inf", "1e999", "7%"]
)
@pytest.mark.parametrize("at", [0, 2, 4])
def test_a_slip_is_refused_with_its_line_and_can_be_made_a_gap(read, slip, at):
    cells = [4.5, 5.5, 6.5, 7.5]
    cells.insert(at, slip)
    with pytest.raises(ValueError, match=rf"line {at + 2}: .*missing=\["):
        read(table(cells))
    assert read(table(cells), missing=[slip]).dropna().tolist() == [4.5, 5.5, 6.5, 7.5]


@pytest.mark.parametrize(
    ("cells", "separator"),
    [
        (["1.234", "2.345"], ";"),
        (["1,234", "2,345"], ";"),
        (["1,234", "2,345"], "\t"),
        (["987", "1.234"], ","),
        (["1.5", "2,5", "3.5"], ";"),
        (["1,234", "2,345", "1,23", "3,456", "4,567"], ","),
    ],
)
def test_an_unclear_decimal_mark_is_asked_about(read, cells, separator):
    with pytest.raises(ValueError, match=r"line \d.*decimal="):
        read(table(cells, separator))


def test_the_decimal_mark_is_given_or_shown_by_another_column(read):
    assert read(table(["1.234", "2.345"], ";"), decimal=",").tolist() == [1234, 2345]
    assert read(table(["1.234", "2.345"], ";"), decimal=".").tolist() == [1.234, 2.345]
    assert read("year;x;y|2001;1.234;0,5|2002;2.345;0,7", "x").tolist() == [1234, 2345]


def test_a_code_such_as_minus_999_is_not_taken_for_a_value(read):
    text = table([4, 5, "-999.0", 6])
    with pytest.raises(ValueError, match=r"line 4: .*missing=\[-999\]"):
        read(text)
    np.testing.assert_array_equal(read(text, missing=[-999]), [4, 5, np.nan, 6])
    assert read(text, missing=[]).tolist() == [4, 5, -999, 6]
    assert read(table([-800, 500, -999, 60])).tolist() == [-800, 500, -999, 60]
