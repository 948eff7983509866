"""A result with its report's facts, its wording and its settings: all that a section is built from."""

from dataclasses import replace
from functools import cached_property

from labmpe.exposure import Result
from labmpe.exposure.advice.max_gain import GainTable, gain_table
from labmpe.exposure.former import former_keywords
from labmpe.exposure.methods.assessment import Method
from labmpe.exposure.power.radiated import RadiatedPower
from labmpe.exposure.regimes import Regime
from labmpe.exposure.result import RegimeResult, Row
from reports.documents.model.facts import ReportFacts
from reports.documents.model.ordering import grouped
from reports.documents.model.style import Settings
from reports.documents.model.text import listed
from reports.documents.tables.assessed import Assessed
from reports.documents.tables.bands import PrintedBand, joined_bands, own_band
from reports.documents.tables.notation import no_fewer_than_usual
from reports.documents.tables.presentation import Presentation
from reports.documents.tables.rows import by_mode, deciding, mpe_rows, rows_named_elsewhere
from reports.documents.wording import Words
from reports.documents.wording.claims import speaks_of_mobile_use, speaks_of_mpe
from reports.documents.wording.dates import day

MARKET_OF_IDENTIFIER = {"fcc_id": "fcc", "contains_fcc_id": "fcc", "ic_id": "ised"}
"""The device's keys that belong to one market, and print only in a report for it."""


class PrintedReport(Presentation):
    def __init__(self, result: Result, facts: ReportFacts, settings: Settings | None = None) -> None:
        """`settings` are the layout's. The house style in the facts is laid over them."""
        self.result, self.facts = result, facts
        self.passes = result.verdict == "pass"
        self.is_all_mpe = all(part.mpe_applies for part in result.regimes if part.rows)
        self._assessed: dict[str, Assessed] = {}
        self._printed: dict[str, list[Row]] = {}
        settings, style = settings or Settings(), facts.style
        wants_letter = style.extras.get("letter") if style else None
        self.is_letter = ("letter" in settings.extras if wants_letter is None else wants_letter) and self._fits_letter()
        if self.is_letter:
            settings = replace(settings, extras=settings.extras - {"mode_tables"})
        if style:
            settings = settings.with_style(style)
        if not self.passes:
            settings = replace(settings, decimals=no_fewer_than_usual(settings.decimals))
        template_wording = style.own_wording() if style else {}
        super().__init__(
            Words(facts.layout, template_wording, passes=self.passes, fits_method=self.fits_method), settings
        )
        self.words.common = self._common_values()

    def fits_method(self, text: str) -> bool:
        """A lab's text may have been written for MPE at 20 cm, which is not true of every report."""
        if not self.is_all_mpe and speaks_of_mpe(text):
            return False
        return not (speaks_of_mobile_use(text) and self.is_close)

    @cached_property
    def is_close(self) -> bool:
        """Whether some row is under 20 cm, or in an implant."""
        return any(part.is_close for part in self.result.regimes)

    @cached_property
    def with_power(self) -> list[RadiatedPower]:
        """Those that are calculated from a power, and not measured."""
        radiated_powers = self.result.radiated_powers
        return (
            radiated_powers
            if self.is_all_mpe
            else [radiated for radiated in radiated_powers if not radiated.is_measured]
        )

    @property
    def has_measured(self) -> bool:
        return len(self.with_power) < len(self.result.radiated_powers)

    @property
    def particulars(self) -> ReportFacts:
        """The former name of `facts`, which a lab's own layout may use."""
        return self.facts

    def _fits_letter(self) -> bool:
        """Whether it is a stand-alone report on one radio, in which only exemptions and exclusions are tried."""
        if self.facts.appendix or self.is_all_mpe or len(self.result.evaluation.radios) > 1:
            return False
        return not any(row.mpe_applies or row.radiated.is_measured for part in self.result.regimes for row in part.rows)

    @property
    def has_cover(self) -> bool:
        return not (self.facts.appendix or self.is_letter)

    @cached_property
    def uses_mpe(self) -> bool:
        """Whether MPE judges some row. A report with no row yet has the usual sections of MPE too."""
        return self.is_all_mpe or any(row.mpe_applies for part in self.result.regimes for row in part.rows)

    @cached_property
    def methods(self) -> list[Method]:
        """Those other than MPE that decide a row, under any standard."""
        return [method for part in self.result.regimes for method in part.methods if method.kind != "mpe"]

    @cached_property
    def max_gains(self) -> GainTable | None:
        """None unless the report prints them."""
        if self._wants_max_gains() and (table := gain_table(self.result.evaluation)).lines:
            return table
        return None

    def _wants_max_gains(self) -> bool:
        """The report's own choice, else that of its house style, else whether a mode has a cap."""
        facts = self.facts
        if facts.max_gain is not None:
            return facts.max_gain
        if facts.style and "max_gain" in facts.style.extras:
            return facts.style.extras["max_gain"]
        return any(mode.fcc_eirp_cap_dbm is not None for _, _, mode in self.result.evaluation.modes())

    @cached_property
    def title(self) -> str:
        """It names the method only over a pass, since "exemption" would otherwise read as the result."""
        titles = {method.title for method in self.methods}
        if self.passes and not self.uses_mpe and len(titles) == 1:
            return self.words.variant("report.title", "report.title_of_method", method=titles.pop())
        if self.passes and not self.uses_mpe and all(method.kind != "measured" for method in self.methods):
            return self.words.variant("report.title", "report.title_of_exemptions")
        return self.words("report.title")

    @property
    def number(self) -> str:
        appendix = self.facts.appendix
        return (appendix and appendix.parent_number) or self.facts.number or self.words("revision.no_number")

    @property
    def revision(self) -> str:
        return self.revision_name(self.facts.revision)

    def revision_name(self, number: int) -> str:
        return self.words("revision.name", number=f"{number:02}")

    @property
    def issued(self) -> str:
        approver = self.facts.approver
        if approver is None:
            return self.words("revision.not_issued")
        return day(self.facts.issued_on or approver.signed_on) or self.words("revision.not_stated")

    def device_fact(self, key: str) -> str:
        """Blank if it is not given, or is another market's identifier."""
        market = MARKET_OF_IDENTIFIER.get(key)
        if market and all(regime_result.regime.market != market for regime_result in self.result.regimes):
            return ""
        return getattr(self.result.evaluation.device, key, None) or ""

    def _common_values(self) -> dict[str, str]:
        lab = self.facts.lab
        return {
            "title": self.title,
            "report_number": self.number,
            "revision": self.revision,
            "issued_date": self.issued,
            "standards": listed(regime_result.regime.standard for regime_result in self.result.regimes),
            "equipment": self.device_fact("name"),
            **{
                key: self.device_fact(key) for key in ("brand", "model", "fcc_id", "ic_id", "applicant", "manufacturer")
            },
            **{f"lab_{key}": getattr(lab, key) for key in ("name", "address", "telephone", "accreditation")},
        }

    @cached_property
    def bands(self) -> dict[PrintedBand, list[RadiatedPower]]:
        """In the order in which the file first names them."""
        return grouped(self.result.radiated_powers, self.band_of)

    @former_keywords(emission="radiated")
    def band_of(self, radiated: RadiatedPower) -> PrintedBand:
        return self._joined_bands[own_band(radiated)]

    @cached_property
    def _joined_bands(self) -> dict[PrintedBand, PrintedBand]:
        return joined_bands(self.result.radiated_powers)

    def rows_by_band(self, regime_result: RegimeResult) -> dict[PrintedBand, list[Row]]:
        return grouped(regime_result.rows, lambda row: self.band_of(row.radiated))

    def row_sets(self, regime_result: RegimeResult) -> list[list[Row]]:
        """The rows in sets, band by band. The settings ask for the worst case of each set."""
        if self.settings.rows == "radio":
            by_radio = grouped(
                regime_result.rows, lambda row: (row.radiated.radio.name, row.radiated.mode.configuration)
            )
            return list(by_radio.values())
        bands = list(self.rows_by_band(regime_result).values())
        if self.settings.rows == "band":
            return bands
        if self.settings.rows == "mode":
            return [of_mode for rows in bands for of_mode in by_mode(rows)]
        return [[row] for rows in bands for row in rows]

    def printed_rows(self, regime_result: RegimeResult) -> list[Row]:
        """The rows of the tables of power density."""
        return mpe_rows(self._chosen_rows(regime_result))

    def assessed(self, regime_result: RegimeResult) -> Assessed:
        """The rest of the printed rows."""
        if (key := regime_result.regime.id) not in self._assessed:
            rows = [] if regime_result.mpe_applies else self._chosen_rows(regime_result)
            self._assessed[key] = Assessed.of(regime_result, rows)
        return self._assessed[key]

    def _chosen_rows(self, regime_result: RegimeResult) -> list[Row]:
        if (key := regime_result.regime.id) not in self._printed:
            sets = self.row_sets(regime_result)
            chosen = [row for rows in sets for row in deciding(rows)]
            if named := rows_named_elsewhere(regime_result):
                identities = set(map(id, (*chosen, *named)))
                chosen = [row for rows in sets for row in rows if id(row) in identities]
            self._printed[key] = chosen
        return self._printed[key]


def short_name(regime: Regime) -> str:
    """The market's name, or the standard's where a market has several editions."""
    return regime.name if regime.market == regime.id else regime.standard


def full_name(regime: Regime) -> str:
    return f"{regime.standard} ({regime.region})"
