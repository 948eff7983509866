"""The usual modes of common radios, with their low, middle and high channels and no readings."""

import tomllib
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Preset:
    id: str
    name: str
    family: str
    radio: str
    """A name for a radio that is made to hold it."""

    @property
    def modes(self) -> list[dict[str, Any]]:
        """Modes as in the evaluation file, without antennas. Each call builds its own, for the caller to change."""
        parts = (_entries()[key] for key in _entries()[self.id].get("includes", [self.id]))
        return [_mode(mode, part["band_mhz"]) for part in parts for mode in part["modes"]]


@cache
def all_presets() -> dict[str, Preset]:
    """By id, family by family, in the order in which to list them."""
    return {key: Preset(key, entry["name"], entry["family"], entry["radio"]) for key, entry in _entries().items()}


@cache
def _entries() -> dict[str, Any]:
    data = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"), parse_float=Decimal)
    return {
        key: {"family": section["family"], "radio": section["radio"], **entry}
        for section in data["section"]
        for key, entry in section["presets"].items()
    }


def _mode(mode: dict[str, Any], band_mhz: list[Decimal | int]) -> dict[str, Any]:
    return {
        "name": mode["name"],
        "band_mhz": [Decimal(end) for end in band_mhz],
        "bandwidth_mhz": Decimal(mode["bandwidth_mhz"]),
        "measurements": [{"channel": channel, "mhz": Decimal(mhz)} for channel, mhz in mode["mhz"].items()],
    }
