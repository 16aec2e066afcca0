import pandas as pd
import pytest

import armakit as ak
from armakit.data.shipped import FOLDER

BODY = "2020-11,4|2020-12,9|2021-01,6"


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.csv")), ids=lambda path: path.stem)
def test_a_shipped_file_reads_as_it_loads(path):
    pd.testing.assert_series_equal(ak.read_series(path).rename(path.stem), ak.load(path.stem))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (BODY, {}),
        (f"Sales report||Made,2021-02-03|Rows,3|month,x|{BODY}", {}),
        (f"2021-02|month,x|,tonnes|{BODY}|,||Total,19|Source: survey of 2021", {"column": "X"}),
        (f"month,x|{BODY}|,19", {}),
        (f"month,x|2020-10,NA|{BODY}|2021-02,", {}),
        ("month,x|2020-11,4|2020-12,9|Total 2020,13|month,x||2021-01,6", {}),
        ("month,x|2020-11,4|2020-12,9|new method|2021-01,6", {"skip": [4]}),
        ("x,month,note|4,2020-11,|9,2020-12,total guess|6,2021-01,", {}),
        ('"","month","x"|"1",2020-11,4|"2",2020-12,9|"3",2021-01,6', {}),
        ('"month" "x"|"1" "2020-11" 4|"2" "2020-12" 9|"3" "2021-01" 6', {"column": "x"}),
        ("x|2020-11\t4|2020-12\t9|2021-01\t6", {"column": "x"}),
        (",0|2020-11-30,4|2020-12-31,9|2021-01-31,6", {}),
        ("Year,Month,x|2020,11,4|2020,12,9|2021,1,6", {}),
        ("Month,Year,x|Nov,2020,4|Dec,2020,9|Jan,2021,6", {}),
        ("Year,Month,x|2020,November,4|,December,9|2021,January,6", {}),
        ("Year,Month,x|2020,11,4|,12,9|2021,1,6", {}),
        ("Year,Period,x|2020,M11,4|2020,M12,9|2020,M13,6.5|2021,M01,6", {}),
        ("a,b,x|2020,11,4|2020,12,9|2021,1,6", {"dates": ["a", "b"]}),
        ("Date,Year,Month,x|2020-11-01,2020,11,4|2020-12-01,2020,12,9|2021-01-01,2021,1,6", {}),
        ("Nov 2020 4|Dec 2020 9|Jan 2021 6", {}),
        ("Item,Nov-20,Dec-20,Jan-21,Total|Tea,4,9,6,19|Jam,1,2,3,6", {"column": "tea"}),
        ("2020-11,2020-12,2021-01|4,9,6", {}),
        ("m,shop,x|2020-11,A,4|2020-11,B,1|2020-12,A,9|2021-01,A,6|2021-01,B,2", {"column": "a"}),
        ("m,id,x|2020-11,7,4|2020-11,8,1|2020-12,7,9|2021-01,7,6", {"where": {"id": 7}}),
        (
            "Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,Annual"
            "|2020,,,,,,,,,,,4,9,13|2021,6,,,,,,,,,,,,",
            {},
        ),
    ],
)
def test_the_layout_changes_nothing(shown, text, options):
    assert shown(text, **options) == "2020-11=4 2020-12=9 2021-01=6"


@pytest.mark.parametrize(
    "text",
    [
        "4|9|6",
        "Sales 2020|4|9|6|Source: our own",
        "x1|4|9|6",
        "# made by savetxt|4.0e+00|9.0e+00|6.0e+00",
        ",x|0,4|1,9|2,6",
        '"x"|"1" 4|"2" 9|"3" 6',
        "t,x|3,6|2,9|1,4",
        "name,x|a,4|b,9|c,6|Total,19",
    ],
)
def test_rows_without_dates_are_numbered_from_one(shown, text):
    assert shown(text) == "1=4 2=9 3=6"


def test_values_that_look_like_years_stay_values(shown):
    assert shown("1990|1991|1992") == "1=1990 2=1991 3=1992"
    assert shown("t,x|1,1990|2,1991|3,1992") == "1=1990 2=1991 3=1992"


def test_a_quarterly_series_as_r_prints_it(shown):
    text = "     Qtr1 Qtr2 Qtr3 Qtr4|1960  4  9  6  5|1961  8  3  7  2|1962  1"
    assert shown(text).startswith("1960Q1=4 1960Q2=9 1960Q3=6 1960Q4=5 1961Q1=8 ")
    assert shown(text).endswith("1961Q4=2 1962Q1=1")


def test_a_numbered_footnote_is_not_a_year(shown):
    assert shown("year,x|2001,4|2002,9|2003,6|1,Provisional") == "2001=4 2002=9 2003=6"


def test_a_day_and_a_time_of_day_are_joined(shown):
    text = "Date;Time;x|31/03/2021;11:00 PM;4|01/04/2021;12:00 AM;9"
    assert shown(text) == "2021-03-31 23:00:00=4 2021-04-01=9"


def test_an_empty_line_among_bare_numbers_is_never_dropped_unsaid(shown):
    with pytest.warns(UserWarning, match="line 3 is empty"):
        assert shown("4|9||6") == "1=4 2=9 3=6"
    assert shown("4|9||6", missing=[""]) == shown('4|9|""|6') == "1=4 2=9 3=nan 4=6"


def test_an_unlabelled_total_under_bare_numbers_is_left_out(read):
    with pytest.warns(UserWarning, match="line 7 is the sum"):
        assert read("4|9|6|5|8|3|35").tolist() == [4, 9, 6, 5, 8, 3]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("m,a,b|2020-11,1,5|2020-12,2,7|2021-01,3,6", {}, "column= with one of: 'a', 'b'"),
        (f"month,x|{BODY}", {"column": "y"}, "No column is called 'y'.*'month', 'x'"),
        ("m,x,x|2020-11,1,5|2020-12,2,7", {"column": "x"}, "'column 2', 'column 3'"),
        ("m,shop,x|2020-11,A,4|2020-11,B,1|2020-12,A,9|2020-12,B,2", {}, "where={'shop': 'A'}"),
        ("m,x|2020-11,987|2020-12,1,234|2021-01,990", {"column": "x"}, "line 3 has 3 fields"),
        ("m,x|2020-11,1,5|2020-12,2,5|2021-01,3,5", {"column": "x"}, "line 2 has 3 fields"),
        ("m a b|2020-11 1 5|2020-12   7|2021-01 3 6", {"column": "a"}, "line 3 has 2 fields"),
        (f"month,x|{BODY}||month,y|2021-02,70|2021-03,80", {}, r"second table .* line 6"),
        ("1o4|109|106", {}, "line 1 .*mistyped"),
        ("x|about 104|109|102", {}, "line 2 .*mistyped"),
        ("104|109|106|1o4", {}, "line 4 .*mistyped"),
        ("104|ten|106|107", {}, "line 2: 'ten'"),
        ("x|#DIV/0!|109|106", {}, "line 2 .*mistyped"),
        ("year,x|2001,|2002,|2003,", {}, "No column of values"),
        ("name,x|a,4|b,9|Subtotal,13|c,6", {}, "line 4 .*total"),
        ("sent,paid,x|2020-01,2020-02,4|2020-02,2020-03,9", {}, "dates= .*'sent', 'paid'"),
        ("x,when|5,2020~03|6,2020~02|9,2020~01", {}, "line 2.*date_format"),
        ("month,x|2020-11,4", {}, "fewer than two"),
        (BODY, {"decimal": "comma"}, "decimal must be"),
    ],
)
def test_what_is_unclear_or_wrong_is_refused(read, text, options, message):
    with pytest.raises(ValueError, match=message):
        read(text, **options)
