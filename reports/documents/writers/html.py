"""A document as one self-contained page: a single stylesheet, no style attribute, no script, no address."""

import re
from base64 import b64encode
from functools import cache
from hashlib import sha256
from html import escape
from importlib.resources import files
from string import Template

from reports.documents import model
from reports.documents.model import Block, Document, Margin
from reports.documents.text import Counter, Fraction, Root, Styled, Text, plain
from reports.documents.writers import fonts, grid, margins
from reports.documents.writers.grid import Cell, Grid, GridRow
from reports.documents.writers.svg import svg

_TAGS = {"var": "i", "strong": "b", "sub": "sub", "sup": "sup"}
_FIGURE_FONT = "\0"
"""Stands for the font in a drawing until the page's text has shown which East Asian font it needs."""


def inline(text: Text) -> str:
    match text:
        case str():
            return escape(text, quote=False).replace("\n", "<br>")
        case tuple():
            return "".join(map(inline, text))
        case Styled(style, body):
            return f"<{_TAGS[style]}>{inline(body)}</{_TAGS[style]}>"
        case Fraction(over, under):
            halves = f'<span class="over">{inline(over)}</span><span class="under">{inline(under)}</span>'
            return f'<span class="fraction">{halves}</span>'
        case Root(body):
            return f'<span class="root{" tall" if isinstance(body, Fraction) else ""}">{inline(body)}</span>'
        case Counter(name):
            return f'<span class="count-{name}"></span>'


def style_hash(page: bytes) -> str:
    """The source expression by which a Content Security Policy allows this page's stylesheet."""
    stylesheet = page.partition(b"<style>")[2].partition(b"</style>")[0]
    return f"'sha256-{b64encode(sha256(stylesheet).digest()).decode()}'"


@cache
def _base_stylesheet() -> str:
    return files(__package__).joinpath("base.css").read_text(encoding="utf-8")


class HtmlWriter:
    def __init__(self, document: Document) -> None:
        self.document = document
        self._rules: dict[str, str] = {}

    def write(self) -> str:
        document, particulars = self.document, self.document.particulars
        header, footer = self._margin("header", document.header), self._margin("footer", document.footer)
        body = f"{header}{footer}<main>{''.join(map(self._block, document.blocks))}</main>"
        sans, serif = fonts.css_families(fonts.east_asian_region(body))
        issued = None if particulars.draft else particulars.issued_on
        metadata = {
            "author": particulars.lab.name,
            "generator": f"labmpe {particulars.software_version}",
            "dcterms.created": issued and issued.isoformat(),
        }
        metas = "".join(f'<meta name="{name}" content="{escape(value)}">' for name, value in metadata.items() if value)
        return (
            f'<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8"><title>{escape(document.title)}</title>'
            f"{metas}<style>{self._stylesheet(sans, serif)}</style></head>"
            f'<body class="{"draft" if particulars.draft else "issued"}">'
            f"{body.replace(_FIGURE_FONT, escape(sans))}</body></html>\n"
        )

    def _stylesheet(self, sans: str, serif: str) -> str:
        document, look = self.document, self.document.look
        width_pt = document.text_width_pt
        source = Template(_base_stylesheet() + document.stylesheet).substitute(
            sans=sans,
            serif=serif,
            font=serif if look.serif else sans,
            accent=look.accent,
            shade=look.shade,
            rule=look.rule,
            alert=model.ALERT,
            column_rule="solid" if look.column_rules else "none",
            cell_padding=f"{look.cell_padding_pt}pt {grid.PADDING_EM}em",
            paper=document.particulars.lab.paper,
            width=f"{width_pt:.2f}pt",
            side=f"{model.SIDE_MARGIN_PT}pt",
            gap=f"{margins.GAP_PT}pt",
            top=f"{margins.height_pt(document.header, width_pt):.1f}pt",
            bottom=f"{margins.height_pt(document.footer, width_pt):.1f}pt",
        )
        own = "".join(f".{name}{{{declarations}}}" for declarations, name in self._rules.items())
        return re.sub(r"\s+", " ", re.sub(r"(?s)/\*.*?\*/", "", source)) + own

    def _class(self, declarations: str) -> str:
        """A class with these declarations, in place of a style attribute."""
        return self._rules.setdefault(declarations, f"u{len(self._rules)}")

    def _logo(self, box_pt: tuple[float, float]) -> str:
        if not (png := self.document.particulars.lab.logo):
            return ""
        width, height = margins.logo_size_pt(png, box_pt)
        size = self._class(f"width:{width:.1f}pt;height:{height:.1f}pt")
        return f'<img class="logo {size}" alt="Logo" src="data:image/png;base64,{b64encode(png).decode()}">'

    def _margin(self, tag: str, margin: Margin) -> str:
        if tag == "header" and self.document.particulars.draft:
            margin = Margin(margin.left, [margins.DRAFT], margin.right, margin.logo)
        cells = []
        widths = margins.widths_pt(margin, self.document.text_width_pt)
        for side, lines, width in zip(("left", "centre", "right"), margins.parts(margin), widths, strict=True):
            content = "".join(f"<div{_paged(line)}>{inline(line)}</div>" for line in lines)
            if side == margin.logo:
                logo_pt = margins.logo_size_pt(self.document.particulars.lab.logo or b"", margins.HEADER_LOGO_PT)[0] + 8
                logo = f'<div class="{side} {self._class(f"width:{logo_pt:.1f}pt")}">'
                logo += f"{self._logo(margins.HEADER_LOGO_PT)}</div>"
                text = f'<div class="{side} {self._class(f"width:{width - logo_pt:.1f}pt")}">{content}</div>'
                cells += [logo, text] if side == "left" else [text, logo]
            else:
                cells.append(f'<div class="{side} {self._class(f"width:{width:.1f}pt")}">{content}</div>')
        return f'<{tag}><div class="margin">{"".join(cells)}</div></{tag}>'

    def _block(self, block: Block) -> str:
        match block:
            case model.Paragraph(text, role, language):
                return f'<p class="{role}" lang="{language}">{inline(text)}</p>'
            case model.Heading(text, level, number, anchor):
                named = f' id="{anchor}"' if anchor else ""
                return f"<h{level}{named}>{_numbered(block)}</h{level}>"
            case model.Equation(formula):
                return f'<p class="equation">{inline(formula)}</p>'
            case model.Facts(entries, separator):
                rows = (f"<dt>{inline(label)}</dt><dd>{inline(value)}</dd>" for label, value in entries)
                return f'<dl class="{"facts" if separator == ":" else "symbols"}">{"".join(rows)}</dl>'
            case model.Table():
                return self._table(grid.fit(block, self.document.text_width_pt))
            case model.Drawing():
                return f"<figure>{svg(block, _FIGURE_FONT)}</figure>"
            case model.Signatures(entries):
                people = (f"<div><b>{role}</b><p>{inline(chr(10).join(lines))}</p></div>" for role, lines in entries)
                return f'<div class="signatures">{"".join(people)}</div>'
            case model.Contents(headings):
                links = (f'<a class="level-{h.level}" href="#{h.anchor}">{_numbered(h)}</a>' for h in headings)
                return f'<nav aria-label="Contents">{"".join(links)}</nav>'
            case model.Logo():
                return self._logo(margins.COVER_LOGO_PT)
            case model.Together(blocks, role):
                return f'<section class="{role}">{"".join(map(self._block, blocks))}</section>'

    def _table(self, fitted: Grid) -> str:
        total = sum(fitted.widths_pt)
        columns = "".join(f'<col class="{self._class(f"width:{100 * w / total:.3f}%")}">' for w in fitted.widths_pt)
        whole = " whole" if all(row.keep_with_next for row in fitted.body[:-1]) else ""
        head = "".join(self._row(row, "".join(self.cell(cell, "th") for cell in row.cells)) for row in fitted.head)
        body = "".join(self._row(row, cells) for row, cells in zip(fitted.body, self.body_cells(fitted), strict=True))
        size = self._class(f"font-size:{fitted.size_pt}pt")
        return (
            f'<table class="{size}{whole}"><colgroup>{columns}</colgroup>'
            f"<thead>{head}</thead><tbody>{body}</tbody></table>"
        )

    def _row(self, row: GridRow, cells: str) -> str:
        classes = f"{row.role}{' keep' if row.keep_with_next else ''}".strip()
        return f'<tr class="{classes}">{cells}</tr>' if classes else f"<tr>{cells}</tr>"

    def body_cells(self, fitted: Grid) -> list[str]:
        return ["".join(map(self.cell, row.cells)) for row in fitted.body]

    def cell(self, cell: Cell, tag: str = "td") -> str:
        classes = [cell.align, *(["merged"] if cell.down > 1 and tag == "td" else [])]
        if cell.inset_pt:
            classes.append(self._class(f"padding-right:calc({grid.PADDING_EM}em + {cell.inset_pt}pt)"))
        across = f' colspan="{cell.across}"' if cell.across > 1 else ""
        down = f' rowspan="{cell.down}"' if cell.down > 1 else ""
        return f'<{tag} class="{" ".join(classes)}"{across}{down}>{inline(cell.text)}</{tag}>'


def _numbered(heading: model.Heading) -> str:
    number = f'<span class="number">{inline(heading.number)}</span> ' if heading.number else ""
    return number + inline(heading.text)


def _paged(line: Text) -> str:
    """A line with a page number is hidden on screen, where there are no pages."""
    counts = isinstance(line, tuple) and any(isinstance(part, Counter) for part in line)
    return ' class="paged"' if counts else ' class="stamp"' if plain(line) == margins.DRAFT else ""
