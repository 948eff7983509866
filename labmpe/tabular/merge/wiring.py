"""Which antenna each chain of a table drives, where the table gives no gain. No gain is ever made up here."""

from collections import defaultdict
from typing import Any, NamedTuple

from labmpe.exposure.evaluation.schema import Evaluation, Mode
from labmpe.tabular.merge.matching import name_key
from labmpe.tabular.readings.row import Row
from labmpe.tabular.vocabulary import bands
from labmpe.tabular.vocabulary.antenna_names import names_a_set, number_in, says_antenna
from labmpe.tabular.vocabulary.words import WordRole, read_words

Data = dict[str, Any]


class AntennaUse(NamedTuple):
    """A radio's use of an antenna in one band."""

    radio: str
    family: str
    configuration: str
    antenna_set: str | None
    """None for a mode that the device had already: only its configuration is known."""


def use_by(row: Row, radio: str) -> AntennaUse:
    banner = row.section if read_words(row.section).has(WordRole.ANTENNA) else ""
    antenna_set = ", ".join(label for label in (banner, row.antenna) if names_a_set(label))
    return AntennaUse(radio, row.family, row.configuration, antenna_set)


class Wiring:
    def __init__(self, antennas: list[Data], evaluation: Evaluation, rows: list[Row]) -> None:
        self.antennas = antennas
        self.existing = list(antennas)
        self.uses: dict[str, set[AntennaUse]] = defaultdict(set)
        for _, radio, mode in evaluation.modes():
            frequencies = {*(mode.band_mhz or ()), *(row.mhz for row in mode.measurements if row.mhz)}
            for family in set(map(bands.family, frequencies)) or {""}:
                for name in mode.antennas:
                    self.uses[name].add(AntennaUse(radio.name, family, mode.configuration or "", None))
        self.chains = list(dict.fromkeys(chain for row in rows for chain in row.chains))
        self.by_number = self._match_numbers()

    def _match_numbers(self) -> dict[str, str]:
        """Chains 1 to 4 drive antennas 1 to 4, if those are all that the device has and no mode uses them yet."""
        names = {number_in(antenna["name"]): antenna["name"] for antenna in self.existing}
        numbers = [number_in(chain) for chain in self.chains]
        is_sure = "" not in names and len(names) == len(self.existing) and sorted(names) == sorted(numbers)
        has_ports = any(
            number_in(antenna.get("port", "")) not in ("", number_in(antenna["name"])) for antenna in self.existing
        )
        return (
            {chain: names[number_in(chain)] for chain in self.chains}
            if is_sure and not self.uses and not has_ports
            else {}
        )

    def is_taken(self, name: str, label: str, use: AntennaUse) -> bool:
        """Whether another radio, or another set of antennas, has an antenna of this name in the same band."""
        for other in self.uses.get(name, ()):
            if other.family and use.family and other.family != use.family:
                continue
            if other.antenna_set is None:
                is_other_set = name_key(use.antenna_set or "") not in name_key(other.configuration)
            else:
                is_other_set = other.antenna_set != use.antenna_set
            if is_other_set or (other.radio != use.radio and not says_antenna(label)):
                return True
        return False

    def find(self, row: Row, radio: str) -> list[str]:
        """The device's antennas that the row's chains or antenna label name, if each names exactly one."""
        use, labels = use_by(row, radio), list(row.chains) or row.antenna.split("+")
        if not row.chains:
            use = use._replace(antenna_set="")
        found = [self._find(label, use, is_chain=bool(row.chains)) for label in labels]
        return self._record(found, use)

    def _find(self, label: str, use: AntennaUse, *, is_chain: bool) -> str:
        for wanted in _names_for(label, use) if is_chain else [label]:
            fitting = [
                antenna["name"]
                for antenna in self.existing
                if label and name_key(wanted) in (name_key(antenna["name"]), name_key(antenna.get("port", "")))
            ]
            if len(fitting) == 1 and not (is_chain and self.is_taken(fitting[0], label, use)):
                return str(fitting[0])
        name = self.by_number.get(label, "") if is_chain else ""
        return "" if self.is_taken(name, label, use) else name

    def make(self, row: Row, radio: str) -> list[str]:
        """An antenna for each chain. None at all where a name is in doubt, or would borrow another row's gain."""
        use, present = use_by(row, radio), {antenna["name"]: antenna for antenna in self.antennas}
        names = [self._find(label, use, is_chain=True) or self._name(label, use, present) for label in row.chains]
        names = self._record(names, use)
        self.antennas += [{"name": name} for name in names if name not in present]
        return names

    def _name(self, label: str, use: AntennaUse, present: dict[str, Data]) -> str:
        existing = {name_key(antenna["name"]) for antenna in self.existing}
        for name in _names_for(label, use):
            if name_key(name) not in existing and not self.is_taken(name, label, use):
                gains = present.get(name, {}).get("gains", ())
                has_loss = "cable_loss_db" in present.get(name, {})
                return "" if has_loss or any(_is_in(gain, use.family) for gain in gains) else name
        return ""

    def _record(self, names: list[str], use: AntennaUse) -> list[str]:
        if "" in names or len(set(names)) < len(names):
            return []
        for name in names:
            self.uses[name].add(use)
        return names


def _names_for(label: str, use: AntennaUse) -> list[str]:
    label, antenna_set = label[:60].strip(), (use.antenna_set or "")[:60].strip()
    longer = [(antenna_set, label), (use.radio[:60].strip(), antenna_set, label)]
    return list(dict.fromkeys([label, *(" ".join(filter(None, parts)) for parts in longer)]))


def _is_in(gain: Data, family: str) -> bool:
    return not family or "band_mhz" not in gain or family in map(bands.family, gain["band_mhz"])


def drives_other_antennas(row: Row, mode: Mode) -> bool:
    """Whether a row with no gain is of other chains than those that a mode's antennas are named for."""
    if row.has_gain or mode.directional_gain_dbi is not None:
        return False
    if row.uses_every_chain:  # Two tables may count the same chains from 0 and from 1.
        return bool(row.chains and mode.antennas) and all(
            _is_another(chain, name) for chain in row.chains for name in mode.antennas
        )
    return any(map(_is_another, row.chains, mode.antennas))


def _is_another(chain: str, antenna: str) -> bool:
    if {name_key(chain), name_key(antenna)} == {"main", "aux"}:
        return True
    ours, theirs = number_in(chain), number_in(antenna)
    is_alike = name_key(antenna).removesuffix(theirs).endswith(name_key(chain).removesuffix(ours))
    return is_alike and "" not in (ours, theirs) and ours != theirs
