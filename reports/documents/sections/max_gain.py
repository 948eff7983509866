"""The highest antenna gain of each band: by exposure with the other radios counted, by the cap, and the lower."""

from collections.abc import Iterator, Sequence

from labmpe.exposure import display
from labmpe.exposure.advice.max_gain import GainLine, GainTable, MarketGain
from labmpe.exposure.display import NOTHING
from labmpe.exposure.regimes import Regime
from reports.documents.model import Block, Column, Line, Section, Table
from reports.documents.model.ordering import grouped
from reports.documents.model.text import Text
from reports.documents.sections.section import section
from reports.documents.tables.notes import note
from reports.documents.tables.report import PrintedReport, short_name

ID = "max-gain"


def build(report: PrintedReport) -> Section:
    return section(report, ID, blocks(report))


def blocks(report: PrintedReport) -> Iterator[Block]:
    if (table := report.max_gains) is None:
        return
    for regime in table.regimes:
        if lines := [line for line in table.lines if regime.id in line.markets]:
            yield _market_table(report, regime, lines)
            yield from note(_reasons(regime, lines))
    if _has_several_markets(table):
        yield _all_markets_table(report, table)
    yield from note(_notes(report, table))


def _has_several_markets(table: GainTable) -> bool:
    return any(len(line.markets) > 1 for line in table.lines)


def _name_columns(report: PrintedReport) -> list[Column]:
    heading = report.heading
    return [
        Column(heading("radio"), "words", merge=True),
        Column(heading("mode"), "words"),
        Column(heading("band", "MHz"), "code"),
    ]


def _names(line: GainLine) -> list[str]:
    mode = line.place.mode
    assert mode
    name = f"{mode.name} ({mode.configuration})" if mode.configuration else mode.name
    return [line.place.radio.name, name, display.span(line.band)]


def _market_table(report: PrintedReport, regime: Regime, lines: Sequence[GainLine]) -> Table:
    heading, gain = report.heading, f"{report.heading('highest_gain')} (dBi)"
    is_shared = any(terms.room != 1 for line in lines if (terms := line.markets[regime.id].terms))
    columns = [
        *_name_columns(report),
        Column(heading("power", "dBm")),
        Column(heading("duty", "dB")),
        Column(heading("distance", "cm")),
        Column(heading("limit", "mW/cm²")),
        Column(heading("room")),
        Column(heading("method"), "code"),
        Column(heading("cap", "dBm")),
        *(Column(heading(name), group=gain) for name in ("by_exposure", "by_cap", "allowed")),
    ]

    def cells(line: GainLine, market: MarketGain) -> list[str]:
        terms = market.terms
        return [
            *_names(line),
            display.db(line.power_dbm),
            display.db(line.duty_db or None),
            display.given(report.result.evaluation.distance_for(regime.id, line.place.mode)),
            display.significant(terms and terms.limit_mw_cm2, 4, digits=4),
            display.significant(terms.room, 4, digits=4) if terms and is_shared else NOTHING,
            NOTHING if terms else market.method or NOTHING,
            display.db(None if market.by_cap_dbi is None else line.cap_dbm),
            _gain(report, market.by_exposure_dbi),
            display.db_down(market.by_cap_dbi),
            _gain(report, market.allowed_dbi),
        ]

    printed = [
        Line(cells(line, market := line.markets[regime.id]), "fail" if market.allowed_dbi is None else "")
        for line in lines
    ]
    title = report.words("max_gain.table", standard=short_name(regime))
    return Table(title, columns, printed).without_empty_columns()


def _gain(report: PrintedReport, dbi: float | None) -> str:
    return report.words("max_gain.none") if dbi is None else display.db_down(dbi)


def _all_markets_table(report: PrintedReport, table: GainTable) -> Table:
    gain = f"{report.heading('highest_gain')} (dBi)"
    names = [*map(short_name, table.regimes), report.heading("all_markets")]
    lines = []
    for line in table.lines:
        markets = (line.markets.get(regime.id) for regime in table.regimes)
        cells = [_gain(report, market.allowed_dbi) if market else NOTHING for market in markets]
        cells.append(_gain(report, None if line.allowed_dbi is None else float(line.allowed_dbi)))
        lines.append(Line([*_names(line), *cells], "fail" if line.allowed_dbi is None else ""))
    columns = [*_name_columns(report), *(Column(name, group=gain) for name in names)]
    return Table(report.words("max_gain.all_table"), columns, lines)


def _reasons(regime: Regime, lines: Sequence[GainLine]) -> Iterator[str]:
    for reason, alike in grouped(lines, lambda line: line.markets[regime.id].reason).items():
        yield reason and f"{'; '.join(line.place.label for line in alike)}: {reason}"


def _groups(report: PrintedReport) -> Sequence[Sequence[str]]:
    """As they were stated, since a radio that has no gain yet is in no group of the result."""
    evaluation = report.result.evaluation
    return [[radio.name for radio in evaluation.radios]] if evaluation.simultaneous is None else evaluation.simultaneous


def _notes(report: PrintedReport, table: GainTable) -> Iterator[Text]:
    words = report.words
    markets = [market for line in table.lines for market in line.markets.values()]
    terms = [market.terms for market in markets if market.terms]
    is_shared = any(each.room != 1 for each in terms)
    share_room = any(len(set(radios) & set(table.radios)) > 1 for radios in _groups(report))
    if terms:
        yield words.typeset("max_gain.shared_formula" if is_shared else "max_gain.formula")
    applies = {
        "duty": any(each.duty_db for each in terms),
        "other_method": any(market.method and not market.terms for market in markets),
        "by_cap": any(market.by_cap_dbi is not None for market in markets),
        "burst": any(
            line.cap_dbm and line.place.mode and line.place.mode.power_kind == "time-averaged" for line in table.lines
        ),
        "together": share_room and not _has_several_markets(table),
        "together_in_all_markets": share_room and _has_several_markets(table),
        "rounded": True,
    }
    yield from (words(f"max_gain.{name}") for name, is_needed in applies.items() if is_needed)
