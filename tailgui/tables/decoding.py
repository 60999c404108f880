"""From the bytes of a text file to UTF-8."""

import codecs
import re

from tailcore import InputError
from tailcore._api import Message
from tailgui.tables.model import UnclearOptionError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "cp950"]
_GZIP = b"\x1f\x8b\x08"
_SAMPLE = 1 << 20


def to_utf8(source: str, data: bytes, encoding: str | None) -> tuple[bytes, str]:
    """The text as UTF-8, and the encoding that it had."""
    if data.startswith(_GZIP):
        raise InputError(f"{source} is compressed with gzip; unpack it first.")
    encoding = encoding or _marked_encoding(data)
    if encoding is None:
        if data.isascii() or _decodes(data, "utf-8"):
            return data, "utf-8"
        encoding = _code_page(data)
    try:
        return data.decode(encoding).encode("utf-8", "replace"), encoding
    except LookupError:
        raise InputError(
            f"There is no encoding '{encoding}'; try utf-8, utf-16 or cp1252."
        ) from None
    except UnicodeError as error:
        row = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise UnclearOptionError(
            Message(
                "Row {row} of {source} is not valid {encoding}; choose another encoding "
                "({setting[encoding]}).",
                row=row,
                source=source,
                encoding=encoding,
            ),
            "encoding",
        ) from None


def is_guess(encoding: str) -> bool:
    """Code pages, unlike the UTFs, cannot be told apart with certainty."""
    return not encoding.startswith("utf")


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Unmarked UTF-16 shows in the zero byte beside each digit.
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > max(min(len(data), 4096) // 4, 10 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decodes(data: bytes, encoding: str) -> bool:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for start in range(0, len(data), _SAMPLE):
            decoder.decode(data[start : start + _SAMPLE])
        decoder.decode(b"", final=True)
    except UnicodeError:
        return False
    return True


def _code_page(data: bytes) -> str:
    # A few accents and currency signs are too little for a statistical guess, which is
    # therefore kept for whole words in another script.
    sample = data[:_SAMPLE]
    if re.search(rb"[\x80-\xff]{4}|(?:[\x81-\x9f][\x40-\xff]){2}", sample):
        from charset_normalizer import from_bytes

        words = re.findall(rb"[\x80-\xff][\x40-\xff ]*", sample)[:2000]
        for match in from_bytes(b" ".join(words), cp_isolation=_OTHER_SCRIPTS):
            if _decodes(data, match.encoding):
                return match.encoding
    return next(page for page in ("cp1252", "cp1250", "latin-1") if _decodes(data, page))
