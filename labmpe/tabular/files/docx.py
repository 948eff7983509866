"""Word reports (ECMA-376 WordprocessingML), streamed: their tables, and the text around them.

python-docx is not used here because it loads the whole file, and leaves out tracked insertions and text boxes.
"""

from dataclasses import dataclass, field

from labmpe.tabular.files.grids import CellLines, add_prose, table_sheet
from labmpe.tabular.files.package import Attributes, Package
from labmpe.tabular.files.sheets import MAX_COLUMNS, Collector, SourceFile, SourceSheet

_NOT_SHOWN = ("del", "moveFrom", "Fallback", "rt", "tcPrChange", "trPrChange", "rPrChange")
_CHARACTERS = {"noBreakHyphen": "-", "tab": " ", "br": "\n", "cr": "\n"}
# The Symbol font has its characters at private code points.
_SYMBOLS = str.maketrans({0xF0B1: "±", 0xF02D: "-", 0xF02B: "+", 0xF0B4: "×", 0xF06D: "µ", 0xF0A3: "≤", 0xF0B3: "≥"})


def read_docx(package: Package, document: str) -> SourceFile:
    reader, links = _Reader(), package.links(document)
    notes = [link.part for link in links if link.kind in ("footnotes", "endnotes", "comments", "header", "footer")]
    for part in (document, *dict.fromkeys(notes)):
        package.weigh(part)
        package.walk(part, reader.start, reader.end, reader.text)
    has_pictures = any(link.kind in ("image", "oleObject", "package") for link in links)
    return SourceFile(reader.sheets, is_report=True, has_pictures=has_pictures)


@dataclass
class _Table:
    rows: list[list[CellLines]] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)
    """Of the cell being read."""
    span: int = 1
    continues: bool = False
    is_row_deleted: bool = False


class _Reader:
    def __init__(self) -> None:
        self.sheets: list[SourceSheet] = []
        self.collector = Collector()
        self.tables: list[_Table] = []
        self.pieces: list[str] = []
        self.hidden_depth = 0
        self.in_text = self.is_raised = self.in_row_properties = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "del" and self.in_row_properties:
            self.tables[-1].is_row_deleted = True
        self.hidden_depth += tag in _NOT_SHOWN
        if self.hidden_depth:
            return
        self.in_text = tag == "t"
        if tag == "r":
            self.is_raised = False
        elif tag == "vertAlign":
            self.is_raised = _value(attributes) == "superscript"
        elif tag == "sym":
            self.pieces.append(chr(int(_value(attributes, "char"), 16) | 0xF000))
        elif tag in _CHARACTERS:
            self.pieces.append(_CHARACTERS[tag])
        elif tag == "tbl":
            self.tables.append(_Table())
        elif self.tables:
            self._start_in_table(self.tables[-1], tag, attributes)

    def _start_in_table(self, table: _Table, tag: str, attributes: Attributes) -> None:
        if tag == "tr":
            table.rows.append([])
            table.is_row_deleted = False
        elif tag == "trPr":
            self.in_row_properties = True
        elif tag == "gridBefore":
            table.rows[-1] += [[] for _ in range(min(int(_value(attributes)), MAX_COLUMNS))]
        elif tag == "tc":
            table.lines, table.span, table.continues = [], 1, False
        elif tag == "gridSpan":
            table.span = min(int(_value(attributes)), MAX_COLUMNS)
        elif tag == "vMerge":
            table.continues = _value(attributes) != "restart"

    def text(self, piece: str) -> None:
        if self.in_text and not self.hidden_depth:
            # A raised digit after a figure is the mark of a footnote, and must not become one of its digits.
            is_mark = self.is_raised and self.pieces and self.pieces[-1][-1:] in ("*", *"0123456789")
            self.pieces.append("*" if is_mark else piece)

    def end(self, tag: str) -> None:
        self.in_text = False
        if self.hidden_depth:
            self.hidden_depth -= tag in _NOT_SHOWN
        elif tag == "p":
            lines, self.pieces = "".join(self.pieces).translate(_SYMBOLS).split("\n"), []
            if self.tables:
                self.tables[-1].lines += lines
            for line in lines if not self.tables else ():
                add_prose(self.sheets, line, self.collector)
        elif tag == "trPr":
            self.in_row_properties = False
        elif tag == "tc":
            table = self.tables[-1]
            is_covered = table.continues and not any(table.lines)
            table.rows[-1] += [None if is_covered else table.lines, *([] for _ in range(table.span - 1))]
        elif tag == "tr" and self.tables[-1].is_row_deleted:
            self.tables[-1].rows.pop()
        elif tag == "tbl":
            self.sheets.append(table_sheet(self.tables.pop().rows, self.collector))


def _value(attributes: Attributes, name: str = "val") -> str:
    return next((value for key, value in attributes.items() if key.rpartition(":")[2] == name), "")
