"""The regulatory regimes. Each is one TOML file in this folder, named for its id."""

import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any, Literal, get_args

from labmpe.exposure.physics import Span
from labmpe.exposure.regimes.limits import Cell, LimitRange, LimitTable
from labmpe.exposure.regimes.thresholds import STANDINGS as STANDINGS
from labmpe.exposure.regimes.thresholds import Thresholds, digest, thresholds_named, weakest

Environment = Literal["general", "occupational"]
ENVIRONMENT_NAMES: dict[Environment, str] = {"general": "General population", "occupational": "Occupational"}

# The thresholds as labmpe first applied them. They stay out of a regime's fingerprint, so that a lab's recorded
# comparison of its limits holds until a figure changes. Each rule has a fingerprint and a comparison of its own too.
_FIRST_THRESHOLDS = {
    "f1ceca578469da10",  # fcc-1307
    "39c8133d2c574004",  # kdb-v06
    "b730d02f72b33a8a",  # fcc-above-10-ghz
    "c5761904b7a269ec",  # sar-fcc
    "5b91b0e688d2df65",  # fields-fcc
    "752bf21be8e19062",  # rss-102-eirp
    "517d053e9e4f2d8d",  # rss-102-6-table
    "8ba7e9dc021ef6ce",  # sar-ised
    "7b1feddbe58f2b77",  # fields-ised-6, fields-ised-5
    "3a653863e61f0249",  # rss-102-5-table
    "bee503ce7d414670",  # fields-from-10-mhz
    "ff22b03544338a81",  # en-62479
    "04fb7bdfb870c84f",  # sar-eu, sar-icnirp, sar-arpansa
    "3a61bea7adc116de",  # fields-eu
}


@dataclass(frozen=True)
class SourceQuality:
    """How well one part of a regime's data was checked."""

    part: str
    level: str


@dataclass(frozen=True)
class Regime:
    id: str
    name: str
    market: str
    region: str
    standard: str
    edition: str
    superseded_by: str | None
    density_unit: str
    units_per_mw_cm2: float
    exemptions: str | None
    exemption_clause: str | None
    standings: tuple[SourceQuality, ...]
    notes: tuple[str, ...]
    tables: dict[Environment, LimitTable]
    fingerprint: str
    """Changes whenever a figure in the tables or the thresholds does."""
    thresholds: tuple[Thresholds, ...] = ()
    wifi_mhz: tuple[Span, ...] = ()
    """Where its market allows Wi-Fi, between 2.4 and 7.125 GHz. This serves a warning, and judges nothing."""
    eirp_caps: bool = False
    """Whether a mode's `fcc_eirp_cap_dbm` applies here."""

    @property
    def standing_levels(self) -> list[str]:
        """Each level that some part has, the best first."""
        return [level for level in STANDINGS if any(standing.level == level for standing in self.standings)]

    def standing_of(self, thresholds: Thresholds) -> str:
        return weakest(each.level for each in self.standings if each.part == thresholds.standing_part)

    @property
    def limits_standing(self) -> str:
        """The weakest of the parts that are not about thresholds."""
        others = {each.standing_part for each in self.thresholds}
        return weakest(each.level for each in self.standings if each.part not in others)


def _table(regime: dict[str, Any], table: dict[str, Any], units_per_mw_cm2: float) -> LimitTable:
    ranges = tuple(
        LimitRange(
            low_mhz=entry["mhz"][0],
            high_mhz=entry["mhz"][1],
            cells={quantity: Cell.parse(entry[quantity]) for quantity in "EHBS" if quantity in entry},
            s_from_mhz=entry.get("S_from_mhz"),
            plane_wave=entry.get("plane_wave", False),
            minutes=entry["minutes"],
        )
        for entry in table["ranges"]
    )
    return LimitTable(
        title=table["title"],
        clause=table["clause"],
        ranges=ranges,
        applies_from_mhz=regime["judged_from_mhz"],
        lowest_of_all=regime.get("lowest_of_all", False),
        units_per_mw_cm2=units_per_mw_cm2,
        standing=table.get("standing"),
    )


def parse_regime(regime_id: str, text: str) -> Regime:
    data = tomllib.loads(text)
    scale = {"mW/cm²": 1.0, "W/m²": 10.0}[data["density_unit"]]
    ranges = [data[name]["ranges"] for name in get_args(Environment)]
    paths = [f"exemptions/{data['exemptions']}"] if "exemptions" in data else []
    paths += [f"rules/{name}" for name in data.get("rules", ())]
    thresholds = tuple(each for path in paths for each in thresholds_named(path))
    changed = [found for each in thresholds if (found := digest(each.figures)) not in _FIRST_THRESHOLDS]
    figures = (scale, data["judged_from_mhz"], data.get("lowest_of_all", False), ranges, *changed)
    return Regime(
        id=regime_id,
        name=data["name"],
        market=data.get("market", regime_id),
        region=data["region"],
        standard=data["standard"],
        edition=data["edition"],
        superseded_by=data.get("superseded_by"),
        density_unit=data["density_unit"],
        units_per_mw_cm2=scale,
        exemptions=data.get("exemptions"),
        exemption_clause=data.get("exemption_clause"),
        standings=tuple(SourceQuality(part, level) for part, level in data["standing"].items()),
        notes=tuple(data.get("notes", ())),
        tables={name: _table(data, data[name], scale) for name in get_args(Environment)},
        fingerprint=digest(figures),
        thresholds=thresholds,
        wifi_mhz=tuple((low, high) for low, high in data.get("wifi_mhz", ())),
        eirp_caps=data.get("eirp_caps", False),
    )


@cache
def all_regimes() -> dict[str, Regime]:
    """Every regime by id, in the order in which to list them."""
    texts = {
        file.name.removesuffix(".toml"): file.read_text(encoding="utf-8")
        for file in files(__name__).iterdir()
        if file.name.endswith(".toml")
    }
    order = sorted(texts, key=lambda name: (tomllib.loads(texts[name])["order"], name))
    return {name: parse_regime(name, texts[name]) for name in order}


Standing = SourceQuality  # Its former name.
