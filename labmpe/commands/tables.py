"""A table given as FILE: the options that answer its questions, and the notes on how it was read."""

import argparse
import sys
from dataclasses import replace

from labmpe.commands.notes import tell
from labmpe.exposure import BadInput, Evaluation
from labmpe.exposure.errors import quote
from labmpe.messages import say
from labmpe.tabular.files.decoding import ENCODINGS
from labmpe.tabular.files.kinds import is_pdf
from labmpe.tabular.files.pdf import read_ahead
from labmpe.tabular.ledger import Fate, TableChoices
from labmpe.tabular.merge.merger import Merged, new_evaluation
from labmpe.tabular.readings.radios import mode_key
from labmpe.tabular.shapes.blocks import heading_key
from labmpe.tabular.table import ImportedTable, read_table
from labmpe.tabular.use import suggestions
from labmpe.tabular.vocabulary.headings import UNREAD, Meaning


def evaluation_from_table(content: bytes, options: argparse.Namespace) -> tuple[Evaluation, ImportedTable]:
    if options.encoding and options.encoding not in ENCODINGS:
        raise BadInput.at("--encoding", say("commands.table.unknown-encoding", encodings=", ".join(ENCODINGS)))
    if is_pdf(content) and sys.stderr.isatty():
        for page, pages in read_ahead(content):
            print(
                say("commands.table.reading-page", page=page, pages=pages),
                end="\r" if page < pages else "\n",
                file=sys.stderr,
            )
    choices = TableChoices(
        sheet=options.sheet or "",
        tables=tuple(options.table or ()),
        encoding=options.encoding or "",
        answers=dict(options.answer or ()),
        radios=dict(options.radio or ()),
        band_mhz=options.band_mhz,
        gain_dbi=options.gain_dbi,
        gain_rule=options.gain_rule or "",
        distance_cm=options.distance_cm,
    )
    table = _read_with_meanings(content, choices, _meanings(options))
    merged = new_evaluation(table, options.file.stem)
    _check_radios(table)
    _tell_how_it_was_read(table, merged)
    return merged.evaluation, table


def tell_suggestions(table: ImportedTable, evaluation: Evaluation) -> None:
    tell(
        [
            say("commands.table.suggestion", suggestion=one.text, option=one.option)
            for one in suggestions(table, evaluation)
        ]
    )


def _meanings(options: argparse.Namespace) -> dict[str, Meaning]:
    allowed = [meaning.value for meaning in Meaning if meaning is not Meaning.UNKNOWN]
    if wrong := [meaning for _, meaning in options.column or () if meaning not in allowed]:
        raise BadInput.at(
            "--column", say("commands.table.unknown-meaning", meaning=quote(wrong[0]), meanings=", ".join(allowed))
        )
    ignored = dict.fromkeys(options.ignore_column or (), Meaning.IGNORED)
    return {heading: Meaning(meaning) for heading, meaning in options.column or ()} | ignored


def _read_with_meanings(content: bytes, choices: TableChoices, given: dict[str, Meaning]) -> ImportedTable:
    """A column may be named by its whole heading, or by its heading without the unit."""
    table = read_table(content, replace(choices, meanings={heading_key(name): given[name] for name in given}))
    meanings: dict[str, Meaning] = {}
    for name, meaning in given.items():
        key = heading_key(name)
        keys = (
            [key]
            if key in table.columns
            else [other for other, one in table.columns.items() if heading_key(one.name) == key]
        )
        if not keys and table.columns:
            headings = ", ".join(quote(column.heading) for column in table.columns.values())
            raise BadInput.at("--column", say("commands.table.unknown-column", column=quote(name), columns=headings))
        meanings |= dict.fromkeys(keys, meaning)
    return (
        table if meanings == table.ledger.choices.meanings else read_table(content, replace(choices, meanings=meanings))
    )


def _check_radios(table: ImportedTable) -> None:
    names = {name for row in table.rows for name in (row.mode, row.default_radio, mode_key(row))}
    if unknown := [name for name in table.ledger.choices.radios if name not in names]:
        known = ", ".join(map(quote, dict.fromkeys(row.default_radio for row in table.rows)))
        raise BadInput.at("--radio", say("commands.table.unknown-radio", name=quote(unknown[0]), radios=known))


def _tell_how_it_was_read(table: ImportedTable, merged: Merged) -> None:
    ledger = table.ledger
    if any(change.lacks_gain for change in merged.changes):
        tell([say("commands.table.no-gain")])
    if any(change.lacks_frequency for change in merged.changes):
        tell([say("commands.table.no-frequency")])
    if table.source.guessed_encoding and not ledger.choices.encoding:
        tell([say("commands.table.guessed-encoding", encoding=ENCODINGS[table.source.guessed_encoding])])
    tell([str(note) for note in ledger.notes])
    unused = (column for column in table.columns.values() if column.meaning in UNREAD and column.cells)
    tell([say("commands.table.unused-column", column=quote(one.heading), reason=one.why_unused) for one in unused])
    used = ((spot, text) for spot, text in table.stated.items() if ledger.entries[spot].fate is Fate.USED)
    tell([say("commands.table.used", place=spot, text=quote(text)) for spot, text in used])
    skipped = (row for row in ledger.skipped if row.has_figures)
    tell([say("commands.table.skipped", place=row.place, text=quote(row.text), reason=row.reason) for row in skipped])
    tell(
        [
            say("commands.table.unused-answer", question=quote(key))
            for key in ledger.choices.answers
            if key not in ledger.questions
        ]
    )
