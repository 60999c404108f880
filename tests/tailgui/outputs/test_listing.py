"""One table, as each output lays it out."""

from tailcore import Estimate
from tailcore._api import Message
from tailgui.outputs.delimited import as_csv, for_clipboard
from tailgui.outputs.text import table_lines
from tailgui.text.listing import Lazy, Listing, Number

LISTING = Listing(
    ["Name", "Level", "n", "Note"],
    [
        ["=1+1", Estimate(1250.25, 980.0, 1800.0), 12_000, Message("Set {setting[per_year]}.")],
        ["B", None, Number(0.5, "half"), ""],
    ],
)


def test_text_keeps_an_estimate_in_one_cell():
    assert table_lines(LISTING) == [
        "Name  Level                   n       Note",
        "=1+1  1,250 (980.0 to 1,800)  12,000  Set --per-year.",
        "B                             half",
    ]


def test_a_spreadsheet_gets_every_digit_and_no_formula():
    expected = [
        "Name,Level,Low,High,n,Note",
        "'=1+1,1250.25,980.0,1800.0,12000,Set “Observations a year”.",
        "B,,,,0.5,",
    ]
    assert as_csv(LISTING.expanded()).splitlines() == expected
    plain, _ = for_clipboard(LISTING.expanded(), range(1), range(4), ",", lambda _: None)
    assert plain == "'=1+1\t1250,25\t980\t1800\n"


def test_only_the_rows_that_are_copied_are_made():
    made = []
    listing = Listing(["Row"], Lazy(10**9, lambda row: made.append(row) or [row]))
    plain, _ = for_clipboard(listing, range(7, 9), range(1), ".", lambda _: None)
    assert (plain, made) == ("7\n8\n", [7, 8])


def test_limits_never_break_into_a_scale():
    levels = Listing(["Years", "50", "100", "1,000"], [["GEV", 7.0, Estimate(9, 8, 12), 15.0]])
    assert as_csv(levels.expanded()).splitlines() == [
        'Years,50,100,"1,000",100 (low),100 (high)',
        "GEV,7.0,9,15.0,8,12",
    ]


def test_the_limits_of_several_estimates_say_whose_they_are():
    risks = Listing(["Next day", "Long run"], [[Estimate(2, 1, 3), Estimate(5, 4, 6)]])
    assert as_csv(risks.expanded()).splitlines() == [
        "Next day,Next day (low),Next day (high),Long run,Long run (low),Long run (high)",
        "2,1,3,5,4,6",
    ]
