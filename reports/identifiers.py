"""The identifier by which a market's regulator knows a product. A filing without it is sent back."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from django.forms import model_to_dict

from labmpe.devices.fcc_ids import malformed_ids
from labmpe.exposure.regimes import all_regimes
from reports.models import Revision, State, Submission


class Identifier(NamedTuple):
    name: str
    regulator: str
    keys: tuple[str, ...]
    """The device's keys, of which any one will do."""


# A host of certified modules may have no FCC ID of its own.
_BY_MARKET = {
    "fcc": Identifier("FCC ID", "the FCC", ("fcc_id", "contains_fcc_id")),
    "ised": Identifier("IC ID", "ISED", ("ic_id",)),
}


def missing(regimes: Iterable[str], device: Mapping[str, str | None]) -> list[Identifier]:
    markets = _markets(regimes)
    needed = (identifier for market, identifier in _BY_MARKET.items() if market in markets)
    return [each for each in needed if not any((device.get(key) or "").strip() for key in each.keys)]


def malformed(regimes: Iterable[str], device: Mapping[str, str | None]) -> list[str]:
    """The FCC IDs that the report prints and that cannot be right."""
    keys = _BY_MARKET["fcc"].keys if "fcc" in _markets(regimes) else ()
    return [fcc_id for key in keys for fcc_id in malformed_ids(device.get(key) or "")]


def _markets(regimes: Iterable[str]) -> set[str]:
    return {regime.market for regime in map(all_regimes().get, regimes) if regime}


def missing_from(revision: Revision) -> list[Identifier]:
    """A draft follows its device. Any other revision has what it froze."""
    regimes = revision.regimes.split()
    if revision.state == State.DRAFT:
        return missing(regimes, model_to_dict(revision.report.device))
    return missing(
        regimes, Submission.objects.values_list("overview__device", flat=True).get(token=revision.submission)
    )
