"""Reports read back as text and cells."""

import io
import os
import shutil
import subprocess
from html.parser import HTMLParser

import pytest
from python_calamine import CalamineWorkbook


def need(program):
    if not shutil.which(program) and os.environ.get("CI") != "true":
        pytest.skip(f"{program} is not installed")


class Html(HTMLParser):
    def __init__(self, contents):
        super().__init__()
        self.texts, self.tags = [], []
        self.feed(contents.decode())

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.texts.append(data)


def sheets(contents):
    book = CalamineWorkbook.from_filelike(io.BytesIO(contents))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def text_in(contents, kind):
    if kind == "html":
        pieces = Html(contents).texts
    elif kind == "xlsx":
        pieces = [str(c) for rows in sheets(contents).values() for row in rows for c in row]
    else:
        need("pdftotext")
        command = ["pdftotext", "-layout", "-", "-"]
        pieces = [subprocess.run(command, input=contents, capture_output=True).stdout.decode()]
    return " ".join(" ".join(pieces).split())
