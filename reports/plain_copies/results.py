"""The stored result of each regime, as tables."""

from collections.abc import Callable, Iterator
from functools import partial

from labmpe.exposure import display
from reports.plain_copies.parts import FrozenFigure, PlainCell, PlainSection, PlainTable, known, tables
from reports.plain_copies.record import Data, Record

_UNITS_PER_MW_CM2 = {"mW/cm²": 1, "W/m²": 10}
_EXEMPTIONS = {"1mw": "1 mW", "sar-based": "SAR-based", "erp-based": "ERP-based", "eirp": "EIRP"}
_SHORTEST_MPE_DISTANCE_CM = 20
_ROW_NOTE = (
    "Power density is EIRP / (4π · distance²). EIRP includes the duty cycle. "
    "The limit is the lowest over the row’s frequencies, as a power density."
)
_CLOSE_NOTE = "Closer than 20 cm a ratio is for information, and only an exemption gives a pass."

_ratio = partial(display.ratio, places=4)


def summary(record: Record) -> list[PlainTable]:
    rows = [
        [
            regime["standard"],
            _as_shown(regime["distance_cm"]),
            _figure(result["ratio"], display.ratio) if regime["ratio"] else "",
            _as_shown(regime["margin_db"]),
            _figure(result["min_distance_cm"], display.distance),
            _verdict(regime),
        ]
        for regime, result in _regimes(record)
    ]
    columns = ["Standard", "Distance (cm)", "Highest ratio", "Margin (dB)", "Minimum distance (cm)", "Result"]
    return tables("Result by standard", columns, rows)


def sections(record: Record) -> Iterator[PlainSection]:
    bands = _bands(record.evaluation)
    for regime, result in _regimes(record):
        exemptions = [f"{row['label']}: {row['exemption']}" for row in regime["worst"] if row.get("exemption")]
        facts = known(
            ("Standard", regime["standard"]),
            ("Result", _verdict(regime)),
            ("Worst case", "\n".join(map(_worst_row, regime["worst"]))),
            ("Exemptions", "\n".join([*exemptions, *regime.get("exempt_groups", ())])),
        )
        yield PlainSection(regime["name"], facts, [_rows(regime, result["rows"], bands), *_groups(result)])


def _bands(evaluation: Data) -> dict[str, str]:
    """Each mode's band, by the mode's path. It is the frequency of a row that has none of its own."""
    return {
        f"radios[{r}].modes[{m}]": "–".join(map(display.given, mode.get("band_mhz", ())))
        for r, radio in enumerate(evaluation.get("radios", ()))
        for m, mode in enumerate(radio.get("modes", ()))
    }


def _regimes(record: Record) -> Iterator[tuple[Data, Data]]:
    """What the report's page shows of each regime, with its unrounded result."""
    return zip(record.overview["regimes"], record.result["regimes"], strict=True)


def _verdict(regime: Data) -> str:
    return "Pass (exempt)" if regime.get("by_exemption") else str(regime["verdict"]).capitalize()


def _worst_row(row: Data) -> str:
    return f"{row['label']} ({row['basis']})" if row["basis"] else str(row["label"])


def _figure(value: float | None, rounded: Callable[[float], str], formula: str = "") -> PlainCell:
    return "" if value is None else FrozenFigure(rounded(value), value, formula)


def _as_shown(text: str) -> PlainCell:
    """A figure that was stored as text. It may also be blank, or a span."""
    try:
        return FrozenFigure(text, float(text))
    except ValueError:
        return text


def _rows(regime: Data, rows: list[Data], bands: dict[str, str]) -> PlainTable:
    unit = regime["unit"]
    columns = ["Radio", "Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "EIRP (dBm)", "Distance (cm)"]
    columns += [f"Power density ({unit})", f"Limit ({unit})", "Ratio", "Result"]
    # Every column stays, since the formulas name them by number.
    lines = [_row(row, bands[row["path"].partition(".measurements")[0]], _UNITS_PER_MW_CM2[unit]) for row in rows]
    return PlainTable("Every row", columns, lines, f"{_ROW_NOTE} {_close_note(rows)}".strip())


def _close_note(rows: list[Data]) -> str:
    return _CLOSE_NOTE if any(row["distance_cm"] < _SHORTEST_MPE_DISTANCE_CM for row in rows) else ""


def _row(row: Data, band: str, scale: int) -> list[PlainCell]:
    density, limit = row["density_mw_cm2"], row["limit_mw_cm2"]
    exempt = row["verdict"] == "pass" and row["distance_cm"] < _SHORTEST_MPE_DISTANCE_CM
    return [
        row["radio"],
        f"{row['mode']} ({row['configuration']})" if row["configuration"] else row["mode"],
        _figure(row["mhz"], display.given) or band,
        _figure(row["power_dbm"], display.db),
        _figure(row["gain_dbi"], display.db),
        _figure(row["eirp_dbm"], display.db),
        _figure(row["distance_cm"], display.given),
        _figure(density * scale, display.density, f"{scale}*10^({{5}}/10)/(4*PI()*{{6}}^2)"),
        _figure(limit and limit * scale, display.density),
        _figure(row["ratio"], _ratio, "{7}/{8}"),
        f"Pass ({_EXEMPTIONS[row['exemption']]} exemption)" if exempt else row["verdict"].capitalize(),
    ]


def _groups(result: Data) -> list[PlainTable]:
    rows = [
        [
            " + ".join(group["radios"]),
            " + ".join(_ratio(result["rows"][index]["ratio"]) for index in group["worst_rows"]),
            _figure(group["ratio"], _ratio),
            _figure(group["min_distance_cm"], display.distance),
            group["verdict"].capitalize(),
        ]
        for group in result["groups"]
    ]
    columns = ["Radios", "Highest ratio of each", "Sum", "Minimum distance (cm)", "Result"]
    return tables("Radios that transmit together", columns, rows, _close_note(result["rows"]))
