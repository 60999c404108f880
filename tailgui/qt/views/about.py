"""The About box, and the page of terms and keys."""

import platform
from html import escape
from importlib import metadata

from PySide6.QtCore import qVersion
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTextBrowser, QWidget

import tailcore
from tailgui.qt.controls.dialogs import show
from tailgui.qt.controls.glossary import TERMS
from tailgui.qt.controls.widgets import column, scaled
from tailgui.tables import EXAMPLES

_LIBRARIES = {
    "PySide6-Essentials": "LGPL-3.0",
    "numpy": "BSD-3-Clause",
    "scipy": "BSD-3-Clause",
    "matplotlib": "Matplotlib licence",
    "python-calamine": "MIT",
    "XlsxWriter": "BSD-2-Clause",
    "charset-normalizer": "MIT",
    "tqdm": "MPL-2.0 and MIT",
}
_GESTURES = {
    "Drag the k handle, or press ← or →": "Choose k; with Shift, in steps of a tenth",
    "Scroll, drag a box, or press + or −": "Zoom",
    "Shift-drag": "Move the view",
    "Double-click, or press 0": "See all again",
    "Right-click": "Save or copy a plot or a table",
}


def show_about(parent: QWidget) -> None:
    parts = [
        ("Python", platform.python_version(), "PSF-2.0"),
        ("Qt", qVersion(), "LGPL-3.0"),
        *((name, _version(name), licence) for name, licence in _LIBRARIES.items()),
    ]
    credits = [(example.title, example.credit) for example in EXAMPLES.values()]
    _show_page(
        parent,
        "About tailgui",
        f"<h2>tailgui {tailcore.__version__}</h2>"
        "<p>Tail index and extreme risk estimation. Free software under the MIT licence, "
        "without warranty of any kind.</p>"
        f"<h3>Built with</h3>{_table(parts)}"
        "<p>Qt and PySide6 are © The Qt Company Ltd. and others. They are separate libraries "
        "under the GNU Lesser General Public License, version 3, and you may replace them. "
        "The standalone program comes with the licence notices, in NOTICES.txt.</p>"
        f"<h3>Example data</h3>{_table(credits)}",
    )


def show_terms(parent: QWidget) -> None:
    terms = "".join(f"<p><b>{escape(t)}.</b> {escape(text)}</p>" for t, text in TERMS.items())
    methods = "".join(
        f"<p><b>{escape(each.label)}.</b> {escape(each.advice)} <i>{escape(each.reference)}</i></p>"
        for each in tailcore.methods(every=True).values()
    )
    _show_page(
        parent,
        "Terms and keys",
        f"<h3>In a plot</h3>{_table(list(_GESTURES.items()))}"
        f"<h3>Terms</h3>{terms}<h3>Methods</h3>{methods}",
    )


def _version(name: str) -> str:
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return ""


def _table(rows: list[tuple[str, str]] | list[tuple[str, str, str]]) -> str:
    lines = ("".join(f"<td>{escape(cell)}&nbsp;&nbsp;</td>" for cell in row) for row in rows)
    return f"<table cellpadding=2>{''.join(f'<tr>{line}</tr>' for line in lines)}</table>"


def _show_page(parent: QWidget, title: str, html: str) -> None:
    dialog, page = QDialog(parent), QTextBrowser()
    dialog.setWindowTitle(title)
    page.setAccessibleName(title)
    page.document().setDocumentMargin(14)
    page.setHtml(html)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    dialog.setLayout(column(page, buttons, margin=10))
    dialog.resize(scaled(parent, 620), 590)
    show(dialog)
