"""A report as one HTML file that needs nothing else."""

import html
import io
from base64 import b64encode
from collections.abc import Sequence

from tailcore._api import percent
from tailgui.outputs import blocks
from tailgui.outputs.blocks import Block, Callout, Heading, Paragraph, Picture, Report
from tailgui.text.listing import Listing

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_STYLE = f"""
body {{ font: 16px/1.5 system-ui, "Segoe UI", sans-serif; color: {blocks.INK}; background: white;
  max-width: 52rem; margin: 2.5rem auto; padding: 0 1.25rem; overflow-wrap: anywhere; }}
h1 {{ font-size: 1.9rem; line-height: 1.2; margin: 0; }}
h2 {{ font-size: 1.35rem; color: {blocks.ACCENT}; margin: 2.6rem 0 .6rem; }}
h3, figcaption b {{ font-size: 1.05rem; margin: 1.6rem 0 .4rem; }}
h2, h3 {{ break-after: avoid; }}
p {{ margin: .5rem 0; }}
.note, figcaption span, footer {{ color: {blocks.MUTED}; font-size: .875rem; }}
.answer, .warning {{ border-left: 4px solid; padding: .5rem 1rem; }}
.answer {{ background: {blocks.ANSWER_FILL}; border-color: {blocks.ACCENT}; font-size: 1.1rem;
  margin-top: 1.2rem; }}
.warning {{ background: {blocks.WARNING_FILL}; border-color: {blocks.WARNING_EDGE}; }}
table {{ width: 100%; border-collapse: collapse; font-size: .94rem;
  font-variant-numeric: tabular-nums; }}
th, td {{ padding: .3rem .6rem; text-align: left; vertical-align: top;
  border-bottom: 1px solid {blocks.RULE}; }}
thead th {{ background: {blocks.HEADER_FILL}; }}
tbody th {{ font-weight: normal; color: {blocks.MUTED}; }}
.number {{ text-align: right; }}
td.number {{ white-space: nowrap; }}
figure {{ margin: 1.6rem 0; }}
figcaption > * {{ display: block; margin: 0 !important; }}
img {{ width: 100%; }}
figure, tr {{ break-inside: avoid; }}
footer {{ margin-top: 3rem; }}
@media (max-width: 36rem) {{ table {{ font-size: .8rem; }} th, td {{ padding: .3rem; }} }}
@media print {{ html {{ font-size: 12px; }} body {{ font-size: 1rem; margin: 0 auto;
  print-color-adjust: exact; }} }}
"""


def render(report: Report) -> bytes:
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        f"{_element('title', report.title)}\n<style>{_STYLE}</style>\n</head>\n<body>",
        _element("h1", report.title),
        _element("p", report.subtitle, ' class="note"'),
        *(_block(block) for part in report.parts for block in part.blocks),
        _element("footer", report.footer),
        "</body>\n</html>\n",
    ]
    return "\n".join(lines).encode()


def _block(block: Block) -> str:
    match block:
        case Heading(text, level):
            return _element(f"h{level + 1}", text)
        case Paragraph(text, style):
            return _element("p", text, f' class="{style}"')
        case Callout(paragraphs, style):
            return f'<div class="{style}">{"".join(_element("p", p) for p in paragraphs)}</div>'
        case Listing():
            return _table(block)
        case Picture():
            return _figure(block)


def _table(listing: Listing) -> str:
    classes = [' class="number"' if listing.is_numeric(at) else "" for at in range(listing.width)]

    def row(texts: Sequence[str], headings: int) -> str:
        tagged = (
            _element("th" if at < headings else "td", text, classes[at])
            for at, text in enumerate(texts)
        )
        return f"<tr>{''.join(tagged)}</tr>\n"

    header, widths = listing.header, blocks.page_widths(listing)
    columns = "".join(f'<col style="width:{percent(width, 3)}">' for width in widths)
    head = f"<thead>{row(header, len(header))}</thead>" if header else ""
    body = "".join(row(texts, 0 if header else 1) for texts in blocks.page_texts(listing))
    return f"<table><colgroup>{columns}</colgroup>\n{head}<tbody>\n{body}</tbody></table>"


def _figure(picture: Picture) -> str:
    drawing = io.BytesIO()
    picture.figure().savefig(drawing, format="svg", metadata={"Date": None})
    source = f"data:image/svg+xml;base64,{b64encode(drawing.getvalue()).decode()}"
    caption = _element("b", picture.title) + _element("span", picture.caption)
    image = f'<img alt="{html.escape(picture.title)}" src="{source}">'
    return f"<figure><figcaption>{caption}</figcaption>{image}</figure>"


def _element(tag: str, text: str, attributes: str = "") -> str:
    return f"<{tag}{attributes}>{html.escape(blocks.text_of(text))}</{tag}>"
