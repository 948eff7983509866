"""The information table of a band: its modes, channels, chains and highest power. It holds for every standard."""

from collections.abc import Callable, Iterator, Sequence

from labmpe.exposure import display
from labmpe.exposure.power.radiated import RadiatedPower
from labmpe.exposure.regimes import all_regimes
from reports.documents.model import Column, Line, Table
from reports.documents.model.ordering import grouped
from reports.documents.model.text import typeset
from reports.documents.tables import antennas
from reports.documents.tables.bands import PrintedBand
from reports.documents.tables.report import PrintedReport, short_name

ModeColumn = tuple[Column, Callable[[Sequence[RadiatedPower]], str]]
"""Its cell is made from all the radiated powers of one mode."""


def mode_tables(report: PrintedReport, band: PrintedBand) -> Iterator[Table]:
    """Beamforming modes have a table of their own, after the others."""
    with_power = (radiated for radiated in report.bands[band] if not radiated.is_measured)
    kinds = grouped(with_power, lambda e: antennas.is_combined(e) and e.mode.gain_rule == "beamforming")
    for beamforming, radiated_powers in sorted(kinds.items()):
        modes = list(grouped(radiated_powers, lambda radiated: id(radiated.mode)).values())
        columns = list(_columns(report, band, radiated_powers))
        lines = [Line([cell(mode) for _, cell in columns]) for mode in modes]
        title = report.words("results.beamforming_table" if beamforming else "results.mode_table", band=band.name)
        yield Table(title, [column for column, _ in columns], lines).without_empty_columns()


def _columns(
    report: PrintedReport, band: PrintedBand, radiated_powers: Sequence[RadiatedPower]
) -> Iterator[ModeColumn]:
    heading, regimes = report.heading, report.result.regimes
    yield Column(heading("range", "MHz"), "code", merge=True), lambda mode: display.span(mode[0].band)
    yield Column(heading("protocol"), "words"), lambda mode: mode[0].mode.name
    if antennas.names_repeat(radiated_powers):
        yield Column(heading("antennas"), "words"), lambda mode: antennas.joined_names(report, mode[0].mode.antennas)
    yield Column(heading("modulation"), "words"), lambda mode: display.given(mode[0].mode.modulation)
    yield Column(heading("channel_frequencies", "MHz"), "code"), _channel_frequencies
    yield Column(heading("channel_numbers"), "code"), _channel_numbers
    yield Column(antennas.N_TX, "code"), lambda mode: antennas.chain_count(mode[0])
    yield Column(typeset("N_{RX}"), "code"), lambda mode: display.given(mode[0].mode.receive_chains)
    if any(map(antennas.is_combined, radiated_powers)):
        yield Column(heading("correlation"), "code"), lambda mode: antennas.rule_name(report, mode[0])
    yield Column(heading("power_setting"), "code"), lambda mode: display.given(mode[0].mode.power_setting)
    if report.settings.power_unit != "mW":
        yield Column(heading("output_power", "dBm")), lambda mode: report.notation.db(_highest_dbm(mode))
    if report.settings.power_unit != "dBm":
        yield Column(heading("output_power", "mW")), lambda mode: report.notation.dbm_as_milliwatts(_highest_dbm(mode))
    if len(report.result.evaluation.radios) > 1:
        shared = any(band.radio in group.radios for regime_result in regimes for group in regime_result.groups)
        yield Column(heading("co_location"), "code"), lambda _: report.words("outcome.yes" if shared else "outcome.no")
    if any(len(radiated.regimes) < len(regimes) for radiated in radiated_powers):
        yield Column(heading("markets"), "words"), _markets


def _markets(radiated_powers: Sequence[RadiatedPower]) -> str:
    return ", ".join(short_name(all_regimes()[regime]) for regime in radiated_powers[0].regimes)


def _channel_frequencies(radiated_powers: Sequence[RadiatedPower]) -> str:
    if (channels := radiated_powers[0].mode.channels) and channels.mhz:
        return display.span(channels.mhz)
    measured = [radiated.mhz for radiated in radiated_powers if radiated.mhz]
    return display.span((min(measured), max(measured))) if measured else display.NOTHING


def _channel_numbers(radiated_powers: Sequence[RadiatedPower]) -> str:
    if (channels := radiated_powers[0].mode.channels) and channels.numbers:
        return channels.numbers
    names = list(
        dict.fromkeys(e.measurement.channel for e in radiated_powers if e.measurement and e.measurement.channel)
    )
    if len(names) > 3 and all(name.isdecimal() for name in names):
        return f"{min(names, key=int)}–{max(names, key=int)} [{len(names)}]"
    return ", ".join(names if len(names) <= 3 else [names[0], "…", names[-1]]) or display.NOTHING


def _highest_dbm(radiated_powers: Sequence[RadiatedPower]) -> float | None:
    return max((radiated.power_dbm for radiated in radiated_powers if radiated.power_dbm is not None), default=None)
