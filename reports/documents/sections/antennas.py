"""What goes into the formula: the kind of power, the antennas, and the rule that combines their gains."""

import re
from collections.abc import Iterator

from labmpe.exposure import display
from labmpe.exposure.evaluation.schema import Antenna
from labmpe.exposure.power.gain import RULES, SOURCE
from labmpe.exposure.power.radiated import RadiatedPower
from reports.documents.model import Block, Column, Line, Paragraph, Section, Table
from reports.documents.model.ordering import grouped
from reports.documents.model.text import Text, listed, typeset
from reports.documents.sections.power import power_statement
from reports.documents.sections.section import section
from reports.documents.tables import antennas as cells
from reports.documents.tables.bands import PrintedBand, name_of_bands
from reports.documents.tables.notes import note
from reports.documents.tables.report import PrintedReport

MAX_BAND_COLUMNS = 5


def build(report: PrintedReport) -> Section:
    if report.has_measured and not report.with_power:
        return section(report, "antennas")
    return section(report, "antennas", blocks(report) or [Paragraph(report.words("gain.none"))])


def blocks(report: PrintedReport) -> list[Block]:
    gains = gain_table(report) if "gain_table" in report.settings.extras else []
    listing = _only_antenna(report) if report.is_letter else []
    antennas = listing or antenna_table(report)
    return [*power_statement(report), *antennas, *(gains or _gains_without_table(report)), *gain_rules(report)]


def _gains_without_table(report: PrintedReport) -> list[Block]:
    """The declared gains, which no table of antennas has. Where there is no gain at all, it says that."""
    words, db = report.words, report.notation.db
    with_gain = [radiated for radiated in report.with_power if radiated.gain_dbi is not None]
    if not with_gain:
        return [Paragraph(words("gain.none"))] if report.with_power else []
    declared = grouped(filter(cells.is_declared, with_gain), lambda radiated: radiated.gain_dbi or 0)
    if not declared:
        return []
    if len(declared) == 1 and all(map(cells.is_declared, report.with_power)):
        return [Paragraph(words("gain.all_declared", dbi=db(min(declared))))]
    by_radio = grouped((e for alike in declared.values() for e in alike), lambda radiated: radiated.radio.name)
    gains = []
    for radio, radiated_powers in by_radio.items():
        low, high = (db(end(radiated.gain_dbi or 0 for radiated in radiated_powers)) for end in (min, max))
        dbi = low if low == high else words("gain.range", first=low, last=high)
        gains.append(words("gain.of_radio", dbi=dbi, radio=radio))
    return [Paragraph(words("gain.some_declared", gains=listed(gains)))]


def _used(report: PrintedReport) -> list[Antenna]:
    names = {antenna.name for radiated in report.result.radiated_powers for antenna in radiated.antennas}
    return [antenna for antenna in report.result.evaluation.antennas if antenna.name in names]


def _only_antenna(report: PrintedReport) -> list[Block]:
    """A sentence in place of a table, if there is one antenna and it has no cable loss."""
    if len(antennas := _used(report)) != 1 or (antenna := antennas[0]).cable_loss_db or not antenna.gains:
        return []
    details = ", ".join(filter(None, (antenna.type, antenna.model)))
    any_band = report.words("gain.any_band")
    gains = (
        f"{report.notation.db(dbi)}\u00a0dBi" + ("" if band == any_band else f" ({band})")
        for band, dbi in _gains_by_band(report, antenna).items()
    )
    name = f"{antenna.name} ({details})" if details else antenna.name
    return [Paragraph(report.words("gain.only_antenna", antenna=name, gains=listed(gains)))]


def antenna_table(report: PrintedReport) -> list[Block]:
    """Antennas that are alike in all but their names share a line."""
    antennas, heading, db = _used(report), report.heading, report.notation.db
    if not antennas:
        return []
    details = [key for key in ("port", "type", "model") if any(getattr(antenna, key) for antenna in antennas)]
    has_losses = any(antenna.cable_loss_db for antenna in antennas)
    columns = [Column(heading(key), "words") for key in ("antenna", *details)]
    columns += [Column(heading("cable_loss", "dB"))] if has_losses else []

    def described(antenna: Antenna) -> tuple[tuple[str, ...], tuple[tuple[str, float], ...]]:
        loss = [db(float(antenna.cable_loss_db))] if has_losses else []
        texts = (*(getattr(antenna, key) or display.NOTHING for key in details), *loss)
        return texts, tuple(_gains_by_band(report, antenna).items())

    kinds = [
        ([cells.joined_names(report, [antenna.name for antenna in alike], ", "), *texts], dict(gains))
        for (texts, gains), alike in grouped(antennas, described).items()
    ]
    bands = list(dict.fromkeys(band for _, gains in kinds for band in gains))
    if bands == [report.words("gain.any_band")]:
        columns.append(Column(heading("gain", "dBi")))
    elif len(bands) <= MAX_BAND_COLUMNS:
        columns += [Column(band, group=f"{heading('gain')} (dBi)") for band in bands]
    else:
        columns = [column._replace(merge=True) for column in columns]
        columns += Column(heading("band"), "code"), Column(heading("gain", "dBi"))
        lines = [Line([*texts, band, db(dbi)]) for texts, gains in kinds for band, dbi in gains.items()]
        return [Table(report.words("gain.antenna_table"), columns, lines)]
    lines = [Line([*texts, *(db(gains.get(band)) for band in bands)]) for texts, gains in kinds]
    return [Table(report.words("gain.antenna_table"), columns, lines)]


def _gains_by_band(report: PrintedReport, antenna: Antenna) -> dict[str, float]:
    any_band = report.words("gain.any_band")
    bands = grouped(antenna.gains, lambda entry: f"{display.span(entry.band_mhz)} MHz" if entry.band_mhz else any_band)
    return {band: float(max(entry.dbi for entry in entries)) for band, entries in bands.items()}


def gain_table(report: PrintedReport) -> list[Block]:
    """A radio's bands share their lines where the gains are alike.

    Left out where every gain in the results is that of the one kind of antenna, as its table gives it.
    """
    entries = [e for radiated_powers in report.bands.values() for e in cells.distinct_gains(radiated_powers)]
    antennas = _used(report)
    one_kind = len({(antenna.gains, antenna.cable_loss_db) for antenna in antennas}) == 1
    as_listed = all(e.gain_dbi in e.antenna_gains_dbi for e in entries) and not any(a.cable_loss_db for a in antennas)
    if not antennas or (one_kind and as_listed):
        return []
    is_calculated = any(map(cells.is_combined, entries))
    columns = [
        Column(report.heading("radio_and_band"), "words", merge=True),
        Column(report.heading("antennas"), "words"),
    ]
    columns.append(Column(report.heading("gain_rule"), "code"))
    columns += [Column(report.heading("calculation"), "words")] if is_calculated else []

    def described(radiated: RadiatedPower) -> tuple[Text, ...]:
        texts: list[Text] = [cells.joined_names(report, radiated.mode.antennas), cells.rule_name(report, radiated)]
        if is_calculated:
            texts.append(cells.gain_calculation(report, radiated) if cells.is_combined(radiated) else display.NOTHING)
        return *texts, report.notation.db(radiated.gain_dbi)

    def gains_of(band: PrintedBand) -> tuple[str, str, tuple[tuple[Text, ...], ...]]:
        return band.radio, band.configuration, tuple(map(described, cells.distinct_gains(report.bands[band])))

    lines = [
        Line([name_of_bands(alike), *texts])
        for (_, _, gains), alike in grouped(report.bands, gains_of).items()
        for texts in gains
    ]
    return [Table(report.words("gain.gain_table"), [*columns, Column(report.heading("gain", "dBi"))], lines)]


def gain_rules(report: PrintedReport) -> list[Block]:
    """Each rule that was used, with its formula and source."""
    return [block for sentences in _gain_notes(report) for block in note(sentences)]


def _gain_notes(report: PrintedReport) -> Iterator[list[Text]]:
    radiated_powers, words = report.result.radiated_powers, report.words
    if any(antenna.cable_loss_db for antenna in _used(report)):
        yield [words("gain.cable_loss")]
    combined = grouped(filter(cells.is_combined, radiated_powers), lambda radiated: radiated.mode.gain_rule)
    with_formula = {name for name, of_rule in combined.items() if not all(map(cells.is_highest_gain, of_rule))}
    for name in combined:
        rule = RULES[name]
        how = (_formula(rule.formula), ".") if name in with_formula else words("gain.no_array_gain")
        yield [words("gain.rule", rule=rule.name, source=SOURCE, use=rule.use), how]
    if with_formula:
        has_streams = not with_formula.issubset(cells.SUMMING_RULES)
        yield [words.typeset("gain.symbols"), words.typeset("gain.streams") if has_streams else ""]
    if any(map(cells.is_declared, radiated_powers)):
        yield [words("gain.declared_note")]


def _formula(formula: str) -> Text:
    formula = re.sub(r"\^\((.*?)\)", r"^{\1}", formula).replace("·", " ")
    return typeset(re.sub(r"\b([GN])(ss)?\b", lambda found: f"*{found[1]}*" + ("_{SS}" if found[2] else ""), formula))
