"""A device's sheet and result joined, as one person is looking at them."""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from operator import attrgetter
from urllib.parse import quote

from pydantic import BaseModel, ValidationError

from labmpe.devices.editing.distances import is_used_close
from labmpe.devices.services import Snapshot
from labmpe.devices.sheet import Item, Sheet
from labmpe.devices.standards.checks import CurrentChecks, current_checks
from labmpe.devices.workbench.bands import gain_columns
from labmpe.devices.workbench.columns import NONE_SHOWN, Columns, columns_of
from labmpe.exposure.findings import Place
from labmpe.exposure.result import RegimeResult, Row

RowKey = tuple[str, str]
"""("measurement", uid), or ("band", the uid of a mode that is a row by its target power alone)."""


class View(BaseModel):
    regime: str = ""
    """The one whose density and limit the grid shows."""
    all_columns: bool = False
    added_columns: dict[str, list[str]] = {}
    """By the uid of a radio: the fields that the person wants to enter there."""
    layout: str = ""
    """The `WorkbenchState.layout` of what is on the screen."""


class GridLayout(BaseModel):
    """What the grid's columns depend on. The page hands it back with each save, as text."""

    columns: dict[str, Columns]
    regimes: list[str]
    shown: str
    editable: bool


def element_id(kind: str, uid: str) -> str:
    """Quoted as JavaScript's encodeURIComponent does it."""
    return f"{kind}-{uid if uid.isascii() and uid.isalnum() else quote(uid, safe='!*()' + chr(39))}"


def row_key(place: Place) -> RowKey:
    part = place.measurement or place.mode
    assert part and part.id
    return "measurement" if place.measurement else "band", part.id


@dataclass
class WorkbenchState:
    snapshot: Snapshot
    view: View
    editable: bool
    _rows: dict[str, dict[RowKey, dict[str, Row]]] = field(default_factory=dict, init=False)

    @property
    def sheet(self) -> Sheet:
        return self.snapshot.sheet

    @cached_property
    def regimes(self) -> list[RegimeResult]:
        return self.snapshot.result.regimes

    @cached_property
    def shown(self) -> RegimeResult:
        return next(
            (regime_result for regime_result in self.regimes if regime_result.regime.id == self.view.regime),
            self.regimes[0],
        )

    @cached_property
    def rows_by_mode(self) -> dict[str, dict[str, list[Row]]]:
        """The rows of the result, by their mode's uid and then by regime."""
        found: dict[str, dict[str, list[Row]]] = {}
        for regime_result in self.regimes:
            for uid, rows in groupby(regime_result.rows, attrgetter("radiated.mode.id")):
                found.setdefault(uid, {})[regime_result.regime.id] = list(rows)
        return found

    def rows_at(self, kind: str, uid: str) -> dict[str, Row]:
        """By regime, the result's rows for one row of the grid. Only that row's mode is indexed."""
        measurement = self.sheet.items.get(("measurement", uid)) if kind == "measurement" else None
        mode = measurement.parent if measurement else uid
        if mode not in self._rows:
            found = self._rows.setdefault(mode, {})
            for regime, rows in self.rows_by_mode.get(mode, {}).items():
                for row in rows:
                    found.setdefault(row_key(row.radiated.place), {})[regime] = row
        return self._rows[mode].get((kind, uid), {})

    @cached_property
    def _shown_layout(self) -> GridLayout | None:
        with suppress(ValidationError):
            return GridLayout.model_validate_json(self.view.layout)
        return None

    @property
    def is_editable_as_shown(self) -> bool:
        """False if the page is to be drawn anew, or if the person's right to edit has changed since it was drawn."""
        return self._shown_layout is not None and self._shown_layout.editable == self.editable

    @cached_property
    def columns(self) -> dict[str, Columns]:
        shown = self._shown_layout.columns if self._shown_layout else {}
        radios = self.sheet.children("radio")
        return {radio.uid: self._columns(radio, shown.get(radio.uid, NONE_SHOWN)) for radio in radios}

    @cached_property
    def checks(self) -> CurrentChecks:
        """The rules that the lab has compared with its own copy."""
        return current_checks()

    @cached_property
    def gain_columns(self) -> list[str]:
        return gain_columns(self.sheet)

    @cached_property
    def layout(self) -> str:
        """Differs whenever the grid's columns do."""
        regimes = [regime_result.regime.id for regime_result in self.regimes]
        layout = GridLayout(columns=self.columns, regimes=regimes, shown=self.shown.regime.id, editable=self.editable)
        return layout.model_dump_json()

    def _columns(self, radio: Item, shown: Columns) -> Columns:
        asked = self.view.added_columns.get(radio.uid, ())
        columns = columns_of(self.sheet, radio, shown, asked, every=self.view.all_columns)
        worst = [radio_worst for regime_result in self.regimes if (radio_worst := regime_result.radios.get(radio.name))]
        by_mpe = all(radio_worst.mpe_applies for radio_worst in worst) if worst else not is_used_close(self.sheet)
        return columns if by_mpe else columns._replace(by_method=True)
