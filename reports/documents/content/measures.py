"""Columns with the default headings and decimals. Those that take `rows` give nothing where they would add nothing."""

from collections.abc import Sequence

from labmpe.exposure.result import Row
from reports.documents.model.style import Settings
from reports.documents.tables.columns import name_columns
from reports.documents.tables.measures import Measure, Measures
from reports.documents.tables.presentation import Presentation
from reports.documents.wording import DEFAULT_WORDS

PLAIN = Presentation(DEFAULT_WORDS, Settings())

_OF = Measures(PLAIN)
RADIO, MODE, MODE_AND_CONFIGURATION = _OF.radio(), _OF.mode(), _OF.mode_and_configuration()
ANTENNAS, CHAIN_COUNT, FREQUENCY, DISTANCE = _OF.antennas(), _OF.chain_count(), _OF.frequency(), _OF.distance()
GAIN_DBI, GAIN_NUMERIC = _OF.gain(), _OF.numeric_gain()
POWER_DBM, POWER_MW = _OF.power("both")
EIRP_DBM, EIRP_MW = _OF.eirp("both")


def mode(rows: Sequence[Row]) -> list[Measure]:
    """The mode's name, and whatever else says which row this is."""
    return [MODE, *name_columns(Measures(PLAIN, rows))]


def channel(rows: Sequence[Row]) -> list[Measure]:
    return [_OF.channel()] if any(row.radiated.measurement and row.radiated.measurement.channel for row in rows) else []


def chains(rows: Sequence[Row]) -> list[Measure]:
    return Measures(PLAIN, rows).chains()[:-1]


def reading(rows: Sequence[Row]) -> list[Measure]:
    return Measures(PLAIN, rows).reading()


def tune_up(rows: Sequence[Row]) -> list[Measure]:
    return Measures(PLAIN, rows).tune_up()


def duty(rows: Sequence[Row]) -> list[Measure]:
    return Measures(PLAIN, rows).duty()


def distance(rows: Sequence[Row]) -> list[Measure]:
    return [DISTANCE] if Measures(PLAIN, rows).shows_distance else []
