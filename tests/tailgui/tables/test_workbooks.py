"""xlsx, xlsb, xls and ods, and the ways in which calamine needs guarding."""

import datetime
import struct
import zipfile

import pytest
import xlsxwriter
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P

from table_files import CLAIMS, DAYS, TOTAL, write_xlsx
from tailcore import InputError
from tailgui.tables import ReadOptions, make_series, raw_preview, read_table, sheet_names

DATA = [["Date", "Loss"], *map(list, zip(DAYS, CLAIMS, strict=True))]
REPORT = [["Fire claims"], [], *DATA, ["Total", TOTAL], ["Source: our books"]]


def write_xls(path, sheets):
    book, as_date = xlwt.Workbook(), xlwt.easyxf(num_format_str="yyyy-mm-dd")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                sheet.write(r, c, cell, *[as_date] * isinstance(cell, datetime.date))
    book.save(path)


def write_ods(path, sheets):
    book = OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := Table(name=name))
        for row in rows:
            sheet.addElement(cells := TableRow())
            for value in row:
                typed = {
                    float: {"valuetype": "float", "value": value},
                    datetime.date: {"valuetype": "date", "datevalue": str(value)},
                    str: {"valuetype": "string"},
                }
                cells.addElement(cell := TableCell(**typed[type(value)]))
                cell.addElement(P(text=str(value)))
    book.save(str(path))


def record(kind, payload=b""):
    """An xlsb record of fewer than 128 bytes."""
    number = bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])
    return number + bytes([len(payload)]) + payload


def wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def write_xlsb(path, sheets, last_records=b"\x92\x01\x00"):
    """The least that makes a one-sheet xlsb file. Dates are bare serials."""
    ((name, rows),) = sheets.items()
    sheet = record(0x81) + record(0x94, struct.pack("<4I", 0, 99, 0, 1))
    sheet += record(0x91)
    for r, row in enumerate(rows):
        sheet += record(0, struct.pack("<I", r) + bytes(13))
        for c, cell in enumerate(row):
            if isinstance(cell, str):
                sheet += record(6, struct.pack("<II", c, 0) + wide(cell))
            else:
                number = cell if isinstance(cell, float) else cell.toordinal() - 693_594
                sheet += record(5, struct.pack("<IId", c, 0, number))
    link = '<Relationship Id="{}" Type="http://schemas.openxmlformats.org/officeDocument/2006/'
    link = f'<Relationships>{link}relationships/{{}}" Target="{{}}"/></Relationships>'
    book = record(0x9C, bytes(8) + wide("rId1") + wide(name)) + record(0x90) + record(0x84)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("_rels/.rels", link.format("rId1", "officeDocument", "xl/workbook.bin"))
        archive.writestr("xl/workbook.bin", book)
        archive.writestr(
            "xl/_rels/workbook.bin.rels", link.format("rId1", "worksheet", "worksheets/sheet1.bin")
        )
        archive.writestr("xl/worksheets/sheet1.bin", sheet + last_records)
        archive.writestr("xl/worksheets/binaryIndex1.bin", record(0x2A))  # Excel writes one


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
    assert (series.counts.missing, series.counts.non_numeric) == (1, 1)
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

    monkeypatch.setattr("tailgui.tables.workbook.CalamineWorkbook", Panicking)
    with pytest.raises(InputError, match="is damaged"):
        read_table(write_xlsx(tmp_path / "book.xlsx", {"Claims": DATA}))
