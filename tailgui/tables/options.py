"""Check the user's overrides, and accept the words that people type for them."""

from dataclasses import replace

from tailcore import InputError
from tailgui.tables.model import ReadOptions

_SEPARATORS = {
    "comma": ",",
    "semicolon": ";",
    "tab": "\t",
    "\\t": "\t",
    "space": " ",
    "pipe": "|",
    "none": "",
}
_DECIMALS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}


def checked(options: ReadOptions) -> ReadOptions:
    separator, decimal, order = options.separator, options.decimal, options.date_order
    if separator is not None:
        separator = _SEPARATORS.get(separator.lower(), separator)
        if len(separator) > 1 or separator.isalnum() or separator in ('"', "\n", "\r", "\0"):
            raise InputError(
                f"'{options.separator}' cannot be a separator; choose comma, semicolon, tab, "
                "space, none or one punctuation mark."
            )
    if decimal is not None and (decimal := _DECIMALS.get(decimal.lower())) is None:
        raise InputError(f"'{options.decimal}' cannot be a decimal mark; choose point or comma.")
    if order is not None and (order := order.lower()) not in ("dmy", "mdy", "ymd"):
        raise InputError(f"There is no date order '{options.date_order}'; choose dmy, mdy or ymd.")
    if options.header_row is not None and options.header_row < 0:
        raise InputError(
            f"There is no row {options.header_row}; count rows from 1, or give 0 for no header."
        )
    if options.table is not None and options.table < 1:
        raise InputError(f"There is no table {options.table}; count tables from 1.")
    return replace(
        options,
        sheet=options.sheet or None,
        separator=separator,
        decimal=decimal,
        encoding=options.encoding or None,
        date_column="" if options.date_column == "none" else options.date_column,
        date_order=order,
    )
