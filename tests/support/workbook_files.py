"""Writers of the workbook formats that XlsxWriter does not cover."""

import datetime
import struct
import zipfile

import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P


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
    serials = [
        [(c.toordinal() - 693_594 if isinstance(c, datetime.date) else c, False) for c in row]
        for row in rows
    ]
    write_dated_xlsb(path, serials, False, name, last_records)


def write_dated_xlsb(path, rows, from_1904, name="Sheet", last_records=b"\x92\x01\x00"):
    """Each cell is a value, and whether it is formatted as a date."""
    sheet = record(0x81) + record(0x94, struct.pack("<4I", 0, 99, 0, 1))
    sheet += record(0x91)
    for r, row in enumerate(rows):
        sheet += record(0, struct.pack("<I", r) + bytes(13))
        for c, (cell, is_date) in enumerate(row):
            if isinstance(cell, str):
                sheet += record(6, struct.pack("<II", c, 0) + wide(cell))
            else:
                sheet += record(5, struct.pack("<IId", c, is_date, cell))
    # The built-in formats General and 14, a date.
    styles = record(0x269, struct.pack("<I", 2))
    styles += b"".join(record(0x2F, struct.pack("<HH12x", 0, form)) for form in (0, 14))
    link = '<Relationship Id="{}" Type="http://schemas.openxmlformats.org/officeDocument/2006/'
    link = f'<Relationships>{link}relationships/{{}}" Target="{{}}"/></Relationships>'
    book = record(0x99, struct.pack("<I8x", from_1904))
    book += record(0x9C, bytes(8) + wide("rId1") + wide(name)) + record(0x90) + record(0x84)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("_rels/.rels", link.format("rId1", "officeDocument", "xl/workbook.bin"))
        archive.writestr("xl/workbook.bin", book)
        archive.writestr("xl/styles.bin", styles)
        archive.writestr(
            "xl/_rels/workbook.bin.rels", link.format("rId1", "worksheet", "worksheets/sheet1.bin")
        )
        archive.writestr("xl/worksheets/sheet1.bin", sheet + last_records)
        archive.writestr("xl/worksheets/binaryIndex1.bin", record(0x2A))  # Excel writes one
