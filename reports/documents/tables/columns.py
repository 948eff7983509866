"""The columns that a house style can choose, and those that a table prints for its rows.

A chosen column prints where it has something to show. One that is not chosen still prints where a reader could not
follow the figures or the verdict without it.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from labmpe.exposure.display import NOTHING
from reports.documents.model.ordering import completed
from reports.documents.tables import antennas, measures
from reports.documents.tables.measures import Measure, Measures
from reports.documents.tables.rows import has_formula_limit, is_limited_elsewhere

Part = Literal["name", "input", "outcome"]


class ColumnType(NamedTuple):
    label: str
    part: Part
    """A table has the names first, then the inputs, then the power density, then the outcomes."""
    needed_code: str = ""
    """The code of the message that says when it prints although it is not chosen."""


COLUMNS = {
    "antennas": ColumnType("Antennas", "name", "templates.needed.antennas"),
    "channel": ColumnType("Channel", "name"),
    "frequency": ColumnType("Frequency", "name", "templates.needed.frequency"),
    "chain_count": ColumnType("Number of transmit chains", "name"),
    "chains": ColumnType("Power of each chain, and their sum", "input"),
    "measured": ColumnType("Measured power or radiated reading", "input"),
    "tune_up": ColumnType("Tune-up target and tolerance", "input"),
    "power": ColumnType("Evaluated power", "input"),
    "gain": ColumnType("Gain in dBi", "input"),
    "numeric_gain": ColumnType("Numeric gain", "input"),
    "duty": ColumnType("Duty cycle", "input", "templates.needed.duty"),
    "eirp": ColumnType("EIRP", "input", "templates.needed.eirp"),
    "distance": ColumnType("Distance", "input", "templates.needed.distance"),
    "limit": ColumnType("Limit", "outcome", "templates.needed.limit"),
    "ratio": ColumnType("Ratio", "outcome", "templates.needed.ratio"),
    "margin": ColumnType("Margin in dB", "outcome"),
    "min_distance": ColumnType("Calculated minimum distance", "outcome"),
    "result": ColumnType("Result", "outcome", "templates.needed.result"),
}


def ordered(chosen: Sequence[str], needed: dict[str, bool], part: Part) -> list[str]:
    usual = [name for name, column in COLUMNS.items() if column.part == part]
    return completed(chosen, (name for name, is_needed in needed.items() if is_needed), usual)


def name_columns(of: Measures, chosen: Sequence[str] | None = None, *, band_is_shown: bool = True) -> list[Measure]:
    """Whatever says which row this is, after its mode. `chosen` replaces the settings' columns."""
    chosen = of.shown.settings.columns if chosen is None else chosen
    radiated_powers = of.radiated_powers
    has_channels = any(measures.channel(radiated) != NOTHING for radiated in radiated_powers)
    has_frequencies = any(radiated.mhz for radiated in radiated_powers)
    modes_repeat = len({id(radiated.mode) for radiated in radiated_powers}) < len(radiated_powers)
    # Where a limit is taken at another frequency, a column beside the limits names that of each.
    sets_limit = any(map(has_formula_limit, of.rows)) and not any(map(is_limited_elsewhere, of.rows))
    needed = {
        "antennas": antennas.names_repeat(radiated_powers),
        "channel": modes_repeat and not has_frequencies,
        "frequency": modes_repeat or sets_limit or not band_is_shown,
    }
    offered = {
        "antennas": [of.antennas()] if any(radiated.antennas for radiated in radiated_powers) else [],
        "channel": [of.channel()] if has_channels else [],
        "frequency": [of.frequency()] if has_frequencies or not band_is_shown else [],
        "chain_count": [of.chain_count()] if any(antennas.chain_count(e) != NOTHING for e in radiated_powers) else [],
    }
    return [measure for name in ordered(chosen, needed, "name") for measure in offered[name]]


def input_columns(
    of: Measures,
    chosen: Sequence[str] | None = None,
    *,
    with_distance: bool = True,
    with_eirp: bool = True,
) -> list[Measure]:
    """From the readings to the distance. `chosen` replaces the settings' columns."""
    chosen = of.shown.settings.columns if chosen is None else chosen
    unit = of.shown.settings.power_unit
    chains = of.chains() if "chains" in chosen else []
    has_power = any(radiated.power_dbm is not None for radiated in of.radiated_powers)
    # Without tune-up the reading is the evaluated power, and is printed once.
    reading_differs = of.tuned_up or "power" not in chosen
    sum_is_power = bool(chains) and not of.tuned_up and unit != "both"
    gain_is_shown = "gain" in chosen or "numeric_gain" in chosen
    needed = {
        "duty": True,
        "eirp": not (gain_is_shown and "power" in chosen and all(e.power_dbm is not None for e in of.radiated_powers)),
        "distance": len({row.distance_cm for row in of.rows}) > 1,
    }
    offered = {
        "chains": chains,
        "measured": [*of.radiated(), *(of.reading() if reading_differs and not chains else [])],
        "tune_up": of.tune_up(),
        "power": of.power(unit) if has_power and not sum_is_power else [],
        "gain": [of.gain()] if has_power else [],
        "numeric_gain": [of.numeric_gain()] if has_power else [],
        "duty": of.duty(),
        "eirp": of.eirp(unit) if with_eirp else [],
        "distance": [of.distance()] if with_distance else [],
    }
    return [measure for name in ordered(chosen, needed, "input") for measure in offered[name]]
