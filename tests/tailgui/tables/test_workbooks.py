"""xlsx, xlsb, xls and ods, and the ways in which calamine needs guarding."""

import datetime
import struct
import zipfile

import pytest
import xlsxwriter

from table_files import CLAIMS, DAYS, TOTAL, make_series, write_xlsx
from tailcore import InputError
from tailgui.tables import ReadOptions, raw_preview, read_table, sheet_names
from workbook_files import record, write_ods, write_xls, write_xlsb

DATA = [["Date", "Loss"], *map(list, zip(DAYS, CLAIMS, strict=True))]
REPORT = [["Fire claims"], [], *DATA, ["Total", TOTAL], ["Source: our books"]]


@pytest.mark.parametrize("write", [write_xlsx, write_xlsb, write_xls, write_ods])
@pytest.mark.parametrize("name", ["claims.xls", "claims.csv"])
def test_every_format_by_its_content(tmp_path, write, name):
    write(tmp_path / name, {"Claims": REPORT})
    table = read_table(tmp_path / name)
    assert table.column("Loss").values.tolist() == CLAIMS
    assert table.dates.astype("datetime64[D]").tolist() == DAYS
    assert [each.row for each in table.left_out] == [1, 64, 65]
    assert table.options == ReadOptions(sheet="Claims", header_row=3, date_column="Date")


def test_sheets(tmp_path):
    sheets = {"Blank": [], "Cover": [["Report"], [2020]], "Claims": DATA, "Few": DATA[:4]}
    path = write_xlsx(tmp_path / "book.xlsx", sheets)
    table = read_table(path)
    assert table.sheets == sheet_names(path) == tuple(sheets)
    assert table.options.sheet == raw_preview(path).options.sheet == "Claims"
    assert "Read sheet 'Claims'" in table.notes[0]
    assert len(read_table(path, ReadOptions(sheet="few")).rows) == 3
    with pytest.raises(InputError, match="is empty"):
        read_table(path, ReadOptions(sheet="Blank"))
    with pytest.raises(InputError, match="did you mean 'Claims'"):
        read_table(path, ReadOptions(sheet="Claim"))


def test_rows_are_those_of_the_sheet(tmp_path):
    path = write_xlsx(tmp_path / "book.xlsx", {"Claims": DATA}, corner=(4, 2))
    assert read_table(path).rows[0] == 6
    assert raw_preview(path).rows[5] == ("", "", "2019-11-20", str(CLAIMS[0]))


def test_mixed_cells(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "b.xlsx", {"default_date_format": "d/m/yy"}) as book:
        sheet = book.add_worksheet()
        dates = [datetime.date(2020, 1, 1), datetime.datetime(2020, 1, 2, 6), "2020-01-03", 43834]
        sheet.write_column(0, 0, ["Date", *dates, "5 Jan 2020", "1650-01-06"])
        sheet.write_column(0, 1, ["Loss", 1.234, "2,500.5", True, None, 5, " 6 "])
        sheet.write_formula(4, 1, "=1/0", None, "#DIV/0!")
    series = make_series(read_table(tmp_path / "b.xlsx"))
    assert series.values.tolist() == [6, 1.234, 2500.5, 5]
    assert (series.cells.missing, series.cells.non_numeric) == (1, 1)
    assert str(series.dates[2]) == "2020-01-02T06:00:00"


@pytest.mark.parametrize("has_value", [True, False])
def test_a_far_cell_is_refused_but_far_formatting_is_not(tmp_path, has_value):
    with xlsxwriter.Workbook(path := tmp_path / "sparse.xlsx") as book:
        for name in ("Sparse", "Plain"):
            book.add_worksheet(name).write_column(0, 0, ["Loss", *CLAIMS])
        bold = book.add_format({"bold": True})
        book.worksheets()[0].write(1_048_575, 16_383, "x" if has_value else None, bold)
    assert read_table(path, ReadOptions(sheet="Plain")).column().values.tolist() == CLAIMS
    if has_value:
        with pytest.raises(InputError, match="row 1,048,576 and column 16,384"):
            read_table(path)
    else:
        assert read_table(path).column().values.tolist() == CLAIMS


def test_a_sparse_xlsb_sheet_is_refused(tmp_path):
    far = record(0, struct.pack("<I13x", 1_048_575)) + record(5, struct.pack("<IId", 16_383, 0, 1))
    write_xlsb(tmp_path / "sparse.xlsb", {"Claims": DATA}, far + record(0x92))
    with pytest.raises(InputError, match="row 1,048,576 and column 16,384"):
        read_table(tmp_path / "sparse.xlsb")


@pytest.mark.parametrize("write", [write_xlsx, write_xls, write_ods])
@pytest.mark.parametrize("share", [0.01, 0.5])
def test_a_truncated_workbook(tmp_path, write, share):
    write(path := tmp_path / "claims", {"Claims": DATA})
    path.write_bytes(path.read_bytes()[: int(share * path.stat().st_size)])
    with pytest.raises(InputError, match="is damaged"):
        read_table(path)


def test_an_xlsb_sheet_without_its_end(tmp_path):
    write_xlsb(tmp_path / "cut.xlsb", {"Claims": DATA}, last_records=b"")
    with pytest.raises(InputError, match="breaks off"):
        read_table(tmp_path / "cut.xlsb")


def test_a_changed_byte_is_not_read_as_another_number(tmp_path):
    write_xlsb(path := tmp_path / "claims.xlsb", {"Claims": DATA})
    path.write_bytes(path.read_bytes().replace(struct.pack("<d", CLAIMS[0]), bytes(8)))
    with pytest.raises(InputError, match="bad checksum"):
        read_table(path)


def test_a_panic_becomes_an_input_error(tmp_path, monkeypatch):
    class PanicException(BaseException):
        pass

    class Panicking:
        @staticmethod
        def from_filelike(stream):
            raise PanicException("index out of bounds")

    monkeypatch.setattr("tailgui.tables.files.workbook.CalamineWorkbook", Panicking)
    with pytest.raises(InputError, match="is damaged"):
        read_table(write_xlsx(tmp_path / "book.xlsx", {"Claims": DATA}))


def rewritten(path, part, old, new):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    assert old in members[part]
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data.replace(old, new) if name == part else data)
    return path


def ods_with_far_cell(path, rows, columns, cell):
    write_ods(path, {"Claims": DATA})
    far = (
        f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell/>'
        "</table:table-row><table:table-row>"
        f'<table:table-cell table:number-columns-repeated="{columns}"/><table:table-cell {cell}/>'
        "</table:table-row></table:table>"
    )
    return rewritten(path, "content.xml", b"</table:table>", far.encode())


@pytest.mark.parametrize(("rows", "columns"), [(1_000_000, 90), (5000, 16_000)])
@pytest.mark.parametrize(
    "cell", ['office:value-type="float" office:value="1"', 'table:formula="=1"']
)
def test_a_far_ods_cell_is_refused_before_it_is_loaded(tmp_path, monkeypatch, rows, columns, cell):
    monkeypatch.delattr("tailgui.tables.files.workbook.CalamineWorkbook")
    with pytest.raises(InputError, match=f"row {rows + 62:,} and column {columns + 1:,}"):
        read_table(ods_with_far_cell(tmp_path / "far.ods", rows, columns, cell))


def test_far_ods_formatting_is_read(tmp_path):
    path = ods_with_far_cell(tmp_path / "far.ods", 1_000_000, 16_000, 'table:style-name="bold"')
    assert read_table(path).column().values.tolist() == CLAIMS


def test_an_ods_that_breaks_off(tmp_path):
    write_ods(path := tmp_path / "cut.ods", {"Claims": DATA})
    with pytest.raises(InputError, match="is damaged"):
        read_table(rewritten(path, "content.xml", b"</table:table>", b""))


def formatted(path, values, formats, from_1904=False):
    with xlsxwriter.Workbook(path, {"date_1904": from_1904}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Who", "Size"])
        for row, (value, shown) in enumerate(zip(values, formats, strict=True), 1):
            sheet.write(row, 0, "x")
            sheet.write(
                row,
                1,
                value,
                book.add_format({"num_format": shown}),
                *[""] * isinstance(value, str),
            )
    return path


@pytest.mark.parametrize("shown", ["[h]:mm:ss", "[mm]:ss", "h:mm"])
def test_durations_are_hours(tmp_path, shown):
    minutes = [round(claim) for claim in CLAIMS]
    column = read_table(
        formatted(tmp_path / "b.xlsx", [m / 1440 for m in minutes], [shown] * 60)
    ).column()
    assert column.values == pytest.approx([m / 60 for m in minutes])
    assert column.unit == "hours"


@pytest.mark.parametrize("every", [1, 3, 20])
@pytest.mark.parametrize("from_1904", [False, True])
def test_amounts_formatted_as_dates(tmp_path, every, from_1904):
    amounts = [12.5, *CLAIMS[1:3], 0.25, *CLAIMS[4:]]
    formats = ["0.00" if i % every else "yyyy-mm-dd" for i in range(60)]
    column = read_table(formatted(tmp_path / "b.xlsx", amounts, formats, from_1904)).column()
    assert column.values == pytest.approx(amounts, rel=1e-12)
    assert "cells formatted as a date as the number stored" in column.notes[0]


def test_durations_in_ods(tmp_path):
    write_ods(path := tmp_path / "b.ods", {"Outages": [["Lost"], [1.25], [36.25], [7.25]]})
    for hours in (1, 36, 7):
        number = f'office:value-type="float" office:value="{hours}.25"'
        duration = f'office:value-type="time" office:time-value="PT{hours:02}H15M00S"'
        rewritten(path, "content.xml", number.encode(), duration.encode())
    assert read_table(path).column().values.tolist() == [1.25, 36.25, 7.25]


def test_a_date_made_out_of_a_typed_number_is_no_extreme(tmp_path):
    path = formatted(
        tmp_path / "b.xlsx", [*range(20, 0, -2), 45_413, 3], ["0"] * 10 + ["d.mmm", "0"]
    )
    column = read_table(path).column()
    assert make_series(read_table(path)).values.max() == 20
    assert "'2024-05-01' in row 12" in column.doubts[0]


@pytest.mark.parametrize("stored", [b"<v></v>", b"<v/>", b"", b"<v>0</v>"])
def test_formulas_without_values(tmp_path, stored):
    path = formatted(tmp_path / "b.xlsx", ["=1+1"] * 12, ["0"] * 12)
    rewritten(path, "xl/worksheets/sheet1.xml", b"<v></v>", stored)
    with pytest.raises(InputError, match=r"12 formulas, first in row 2; open .* save it again"):
        make_series(read_table(path))


def test_newer_errors_are_missing_cells(tmp_path):
    path = write_xlsx(tmp_path / "b.xlsx", {"Claims": [*DATA[:9], [DAYS[0], "=1/0"], *DATA[9:]]})
    rewritten(path, "xl/worksheets/sheet1.xml", b"><f>1/0</f><v>0", b' t="e"><f>1/0</f><v>#SPILL!')
    assert sorted(make_series(read_table(path)).values) == sorted(CLAIMS)
