"""What a plain copy is made of: sections of labelled values and tables."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

UNCONTROLLED = "Uncontrolled copy. Only the issued PDF is the report."


@dataclass(frozen=True)
class FrozenFigure:
    text: str
    value: float
    formula: str = ""
    """For Excel. `{3}` is the cell in column 3 of the same row, counting from 0."""

    def __str__(self) -> str:
        return self.text


PlainCell = str | FrozenFigure


@dataclass(frozen=True)
class PlainTable:
    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[PlainCell]]
    note: str = ""


@dataclass(frozen=True)
class PlainSection:
    title: str
    facts: Sequence[tuple[str, str]] = ()
    tables: Sequence[PlainTable] = ()


@dataclass(frozen=True)
class Copy:
    title: str
    reference: str
    """The report's number and revision."""
    notice: str
    lab: str
    logo: bytes
    paper: str
    issued_on: date
    sections: Sequence[PlainSection]


def known(*facts: tuple[str, str | None]) -> list[tuple[str, str]]:
    return [(label, value) for label, value in facts if value]


def tables(title: str, columns: Sequence[str], rows: Sequence[Sequence[PlainCell]], note: str = "") -> list[PlainTable]:
    """The table without its empty columns, or no table if it has no rows."""
    kept = [n for n in range(len(columns)) if any(row[n] for row in rows)]
    return (
        [PlainTable(title, [columns[n] for n in kept], [[row[n] for n in kept] for row in rows], note)] if rows else []
    )
