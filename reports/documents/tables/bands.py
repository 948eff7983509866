"""Sorts a device's modes into bands."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from labmpe.exposure import display
from labmpe.exposure.physics import Span
from labmpe.exposure.power.radiated import RadiatedPower
from labmpe.exposure.technologies import CELLULAR, technology_of


class PrintedBand(NamedTuple):
    """The modes of one radio and configuration whose frequencies overlap."""

    radio: str
    configuration: str
    span: Span

    @property
    def name(self) -> str:
        return f"{self.radio}, {display.span(self.span)} MHz"

    @property
    def full_name(self) -> str:
        return name_of_bands([self])


def name_of_bands(bands: Sequence[PrintedBand]) -> str:
    """For bands of one radio and configuration."""
    radio, configuration, _ = bands[0]
    name = f"{radio}, {', '.join(display.span(band.span) for band in bands)} MHz"
    return f"{name} ({configuration})" if configuration else name


def own_band(radiated: RadiatedPower) -> PrintedBand:
    """The band of its mode alone."""
    return PrintedBand(radiated.radio.name, radiated.mode.configuration or "", radiated.band)


def joined_bands(radiated_powers: Iterable[RadiatedPower]) -> dict[PrintedBand, PrintedBand]:
    """For each mode's own band, the band that it forms with those that overlap it.

    Cellular bands overlap by design, and a filing lists each, so they stay apart.
    """
    modes = {(own_band(each), each.mode.name, each.mode.fcc_eirp_cap_dbm) for each in radiated_powers}
    cellular = {band for band, name, cap in modes if cap is not None or technology_of(name) == CELLULAR}
    clusters: list[tuple[PrintedBand, list[PrintedBand]]] = []
    for band in sorted({band for band, _, _ in modes} - cellular):
        if clusters and _overlaps(whole := clusters[-1][0], band):
            clusters[-1][1].append(band)
            wider = whole._replace(span=(whole.span[0], max(whole.span[1], band.span[1])))
            clusters[-1] = wider, clusters[-1][1]
        else:
            clusters.append((band, [band]))
    return {band: band for band in cellular} | {band: whole for whole, members in clusters for band in members}


def _overlaps(lower: PrintedBand, upper: PrintedBand) -> bool:
    """Bands that only meet, such as 5150–5250 and 5250–5350 MHz, stay apart."""
    same_radio = (lower.radio, lower.configuration) == (upper.radio, upper.configuration)
    return same_radio and (upper.span[0] < lower.span[1] or upper.span[1] <= lower.span[1])
