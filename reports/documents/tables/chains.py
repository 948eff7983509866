"""Chain readings by the port that they were measured at."""

import re
from collections.abc import Iterable

from labmpe.exposure.power.radiated import RadiatedPower


def by_port(radiated: RadiatedPower) -> dict[str, float]:
    """By the port that each antenna names, or failing that by their place in the mode."""
    readings = (radiated.measurement and radiated.measurement.chains_dbm) or ()
    ports = [antenna.port for antenna in radiated.antennas if antenna.port]
    if len(set(ports)) != len(readings) or len(ports) != len(readings):
        ports = [str(n) for n in range(1, len(readings) + 1)]
    return {port: float(reading) for port, reading in zip(ports, readings, strict=True) if reading is not None}


def ports_of(radiated_powers: Iterable[RadiatedPower]) -> list[str]:
    return sorted({port for radiated in radiated_powers for port in by_port(radiated)}, key=_natural_order)


def _natural_order(port: str) -> tuple[str, str]:
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(6), port), port
