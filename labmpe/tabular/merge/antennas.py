"""The gain of a new or changed mode: declared, or through antennas, made where the device has none that fit."""

from decimal import Decimal
from itertools import count

from labmpe.exposure import display
from labmpe.tabular.merge.wiring import AntennaUse, Data, Wiring, use_by
from labmpe.tabular.readings.row import Row
from labmpe.tabular.vocabulary.bands import BandEdges


class Antennas:
    def __init__(self, antennas: list[Data], wiring: Wiring) -> None:
        self.antennas, self.wiring = antennas, wiring
        self.by_name = {antenna["name"]: antenna for antenna in antennas}
        self.before = len(antennas)

    @property
    def added(self) -> list[str]:
        return [antenna["name"] for antenna in self.antennas[self.before :]]

    def settings(self, row: Row, radio: str, band: BandEdges | None) -> Data:
        """The keys of a mode that give it the row's gain."""
        gains, loss = row.chain_gains, row.cable_loss_db or Decimal(0)
        if row.gain_dbi is not None and loss and row.count == 1:
            gains = {row.antenna[:80].strip() or next(iter(row.chains), "Antenna"): row.gain_dbi}
        if gains:
            names = [self._with_gain(name, dbi, loss, band, use_by(row, radio)) for name, dbi in gains.items()]
            return {"antennas": names, "gain_rule": row.gain_rule, "directional_gain_dbi": None}
        return {} if row.gain_dbi is None else {"directional_gain_dbi": row.gain_dbi - loss}

    def has_gain(self, mode: Data, row: Row) -> bool:
        """Whether the mode has a declared gain, or each of its antennas has a gain at the row's frequency."""
        gains = [one.get("gains", ()) for one in self.antennas if one["name"] in mode.get("antennas", ())]
        each_has = all(any(_overlap(gain.get("band_mhz"), row.span) for gain in entries) for entries in gains)
        return "directional_gain_dbi" in mode or (bool(gains) and each_has)

    def _with_gain(self, label: str, dbi: Decimal, loss: Decimal, band: BandEdges | None, use: AntennaUse) -> str:
        """An antenna's highest gain in a band counts for every mode there, so another gain is another antenna."""
        entry: Data = {"band_mhz": list(band), "dbi": dbi} if band else {"dbi": dbi}
        for attempt in count():
            suffix = f" ({display.given(dbi)} dBi{f', {attempt}' if attempt > 1 else ''})" if attempt else ""
            name = label[:140] + suffix
            if name not in self.by_name:
                self.by_name[name] = {"name": name, "gains": []} | ({"cable_loss_db": loss} if loss else {})
                self.antennas.append(self.by_name[name])
            antenna = self.by_name[name]
            gains = antenna.setdefault("gains", [])
            near = [other for other in gains if _overlap(other.get("band_mhz"), band)]
            if not near and self.wiring.is_taken(name, label, use):
                continue  # Another radio's modes, which have no gain yet, would get this one.
            if antenna.get("cable_loss_db", 0) == loss and all(other["dbi"] == dbi for other in near):
                if not any(_covers(other.get("band_mhz"), band) for other in near):
                    gains.append(entry)
                break
        return name


def _overlap(one: list[Decimal] | None, other: BandEdges | None) -> bool:
    return not one or not other or (one[0] <= other[1] and other[0] <= one[1])


def _covers(outer: list[Decimal] | None, inner: BandEdges | None) -> bool:
    return not outer or bool(inner and outer[0] <= inner[0] and inner[1] <= outer[1])
