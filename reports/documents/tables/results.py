"""Tables of rows, closed by their limit and by the sums of radios that transmit together."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from labmpe.exposure import display
from labmpe.exposure.result import Group, RegimeResult, Row
from reports.documents.model import Closing, Column, Emphasis, Line, Table
from reports.documents.model.text import Styled, Text
from reports.documents.tables import columns as column_choice
from reports.documents.tables.comparisons import DENSITY, LimitComparison, compare, outcome, value_of
from reports.documents.tables.measures import Measure, Measures
from reports.documents.tables.presentation import Presentation
from reports.documents.tables.rows import distances_cm, is_limited_elsewhere, worst

Banner = Callable[[Row], str]


def row_table(
    shown: Presentation, title: Text, rows: Sequence[Row], columns: Sequence[Measure], banner: Banner | None = None
) -> Table:
    ports = [n for n, measure in enumerate(columns) if measure.is_port]
    lines = []
    for row in rows:
        cells, joined = [measure.value(row) for measure in columns], range(0)
        # Dashes would say that the ports are unused.
        if len(ports) > 1 and all(cells[n] == display.NOTHING for n in ports):
            reading = row.radiated.measurement
            has_sum = reading is not None and reading.total_dbm is not None
            cells[ports[0]] = shown.words("results.sum_only") if has_sum else display.NOTHING
            joined = range(ports[0], ports[-1] + 1)
        lines.append(Line(cells, banner=banner(row) if banner else "", joined=joined))
    return Table(title, [measure.column for measure in columns], lines)


def quantity_heading(quantity: str, unit: str, joint: str = " ") -> Text:
    return Styled("var", quantity), f"{joint}({unit})"


@dataclass
class MpeResults:
    """Rows that MPE judges. Their table has the power density, and whichever of limit, ratio and result matter."""

    shown: Presentation
    regime_result: RegimeResult
    rows: Sequence[Row]
    totals: Sequence[Group] = ()
    band_is_shown: bool = True
    """Whether a title, a banner or a label names each row's band."""
    at_distance: bool = False
    """Puts the distance into the heading of the power density, unless it has a column."""

    def table(self, title: Text, columns: Sequence[Measure], banner: Banner | None = None) -> Table:
        """`columns` stand before the power density."""
        all_columns = [*columns, self._density(), *self._deciding_quantity()]
        place: dict[str, int] = {}
        for name, measures in self._outcomes().items():
            all_columns += measures
            place[name] = len(all_columns) - 1
        closing = [self._total(group, place) for group in self.totals]
        values = {} if "limit" in place else {len(columns): self._comparison(self.rows[0]).limit}
        if (values and "ratio" in place) or self.totals:
            values[place["ratio"]] = "1"
        if values:
            key = "results.limit_of_total" if "limit" in place else "results.limit"
            closing.append(Closing(self.shown.words(key, unit=self._density_unit), values))
        table = row_table(self.shown, title, self.rows, all_columns, banner)
        lines = [line._replace(emphasis=mark) for line, mark in zip(table.lines, self._emphases(), strict=True)]
        return replace(table, lines=lines, closing=closing, whole=bool(self.totals))

    @cached_property
    def _comparisons(self) -> dict[int, LimitComparison]:
        return {id(row): compare(self.shown, self.regime_result.regime, row) for row in self.rows}

    def _comparison(self, row: Row) -> LimitComparison:
        return self._comparisons[id(row)]

    @cached_property
    def _quantities(self) -> set[tuple[str, str]]:
        return {(comparison.quantity, comparison.unit) for comparison in self._comparisons.values()}

    @cached_property
    def _has_fields(self) -> bool:
        return any(quantity != DENSITY for quantity, _ in self._quantities)

    @property
    def _density_unit(self) -> str:
        return self.shown.density_unit(self.regime_result.regime)

    def _density(self) -> Measure:
        name, unit = self.shown.heading("density"), self._density_unit
        if self.at_distance and not Measures(self.shown, self.rows).shows_distance:
            name = self.shown.words("column.density_at", density=name, distance_cm=distances_cm(self.rows))

        def value(row: Row) -> str:
            comparison = self._comparison(row)
            return (
                self.shown.notation.density(value_of(row, DENSITY, unit)) if comparison.is_field else comparison.value
            )

        return Measure(Column(f"{name}\n({unit})"), value)

    def _deciding_quantity(self) -> list[Measure]:
        if not self._has_fields:
            return []
        value = Measure(Column(self.shown.heading("value")), lambda row: self._comparison(row).value)
        if len(self._quantities) == 1:
            [(quantity, unit)] = self._quantities
            return [value._replace(column=Column(quantity_heading(quantity, unit, "\n")))]
        named = Column(self.shown.heading("quantity"), "code")
        return [Measure(named, lambda row: quantity_heading(*self._comparison(row)[:2], "\u00a0")), value]

    def _limit(self) -> list[Measure]:
        unit = next(iter(self._quantities))[1] if len(self._quantities) == 1 else ""
        limit = Measure(Column(self.shown.heading("limit", unit)), lambda row: self._comparison(row).limit)
        if not any(map(is_limited_elsewhere, self.rows)):
            return [limit]

        def mhz(row: Row) -> str:
            return display.given(row.limit.mhz) if row.limit and row.limit.cell.n else display.NOTHING

        return [limit, Measure(Column(self.shown.heading("limit_at", "MHz"), "code"), mhz)]

    def _outcomes(self) -> dict[str, list[Measure]]:
        shown = self.shown
        parts: list[Row | Group] = [*self.rows, *self.totals]
        plain_pass = all(part.verdict == "pass" for part in parts)
        limits_differ = len({comparison.limit for comparison in self._comparisons.values()}) > 1
        limit_per_row = limits_differ or self._has_fields or any(map(is_limited_elsewhere, self.rows))
        needed = {
            "limit": limit_per_row,
            "ratio": limit_per_row or bool(self.regime_result.groups) or not plain_pass,
            "result": not plain_pass,
        }
        headings = {
            "ratio": Column(shown.heading("ratio")),
            "margin": Column(shown.heading("margin", "dB")),
            "min_distance": Column(shown.heading("min_distance", "cm")),
            "result": Column(shown.heading("result"), "code"),
        }

        def measure(name: str) -> Measure:
            return Measure(headings[name], lambda row: self._outcome(name, row))

        names = column_choice.ordered(shown.settings.columns, needed, "outcome")
        # The limit stays beside the value that it limits.
        names.sort(key=lambda name: name != "limit")
        return {name: self._limit() if name == "limit" else [measure(name)] for name in names}

    def _outcome(self, name: str, part: Row | Group) -> str:
        if name == "ratio":
            return self.shown.notation.ratio(part.ratio)
        if name == "margin":
            return self.shown.notation.margin(part.ratio)
        return display.distance(part.min_distance_cm) if name == "min_distance" else outcome(self.shown, part)

    def _total(self, group: Group, place: dict[str, int]) -> Closing:
        values = {n: self._outcome(name, group) for name, n in place.items() if name != "limit"}
        return Closing(self.shown.words("results.total", radios=group.place.label), values, group.verdict == "fail")

    def _emphases(self) -> list[Emphasis]:
        """A radio's worst row is marked only where there are others to tell it from."""
        marked = {
            id(self.regime_result.rows[radio.row] if radio.mpe_applies else worst(radio.rows))
            for radio in self.regime_result.radios.values()
        }
        if all(id(row) in marked for row in self.rows):
            marked.clear()
        return ["fail" if row.verdict == "fail" else "worst" if id(row) in marked else "" for row in self.rows]


JudgedRows = MpeResults
"""The former name, which layout files reach as `tables.results.JudgedRows`."""
