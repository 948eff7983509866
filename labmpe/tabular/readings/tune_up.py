"""One target and tolerance from a row's tune-up columns, of which there may be several."""

from collections import defaultdict
from collections.abc import Collection
from decimal import Decimal

from labmpe.exposure.evaluation.quantities import TOLERANCE
from labmpe.exposure.physics import sum_dbm
from labmpe.tabular.columns.meanings import Column
from labmpe.tabular.vocabulary.units import rounded_db
from labmpe.tabular.vocabulary.words import WordRole, Words

R = WordRole
TuneUp = tuple[Decimal, Decimal | None]


def says_top(words: Words) -> bool:
    """As "Max tune-up" and "Power incl. tolerance" do. "Max target" and "Tune-up before tolerance" do not."""
    if words.has(R.EXCLUDED) or words.unknown:
        return False
    if words.has(R.INCLUDED) and words.has(R.TOLERANCE, R.TUNE_UP):
        return True
    return words.has(R.UPPER, R.LIMIT) or (words.has(R.MAX) and not words.has(R.TARGET))


def is_top(column: Column, others: Collection[Column]) -> bool:
    has_target = any(other.has(R.TARGET) and not says_top(other.words) for other in others)
    return says_top(column.words) or (has_target and not column.has(R.TARGET, R.MIN, R.LOWER))


def combined(stated: dict[Column, TuneUp], tolerance: Decimal | None) -> TuneUp:
    """A tolerance column applies to a target, not to a maximum that has it already. Chains' targets add up."""
    by_chain: dict[str, list[TuneUp]] = defaultdict(list)
    for column, (target, cell_tolerance) in stated.items():
        tolerances = [
            found for found in (cell_tolerance, None if is_top(column, stated) else tolerance) if found is not None
        ]
        by_chain[column.chain].append((target, max(tolerances, default=None)))
    whole = by_chain.pop("", [])
    if chains := list(map(_widest, by_chain.values())):
        total = rounded_db(sum_dbm(float(target) for target, _ in chains))
        whole.append(
            (total, max((cell_tolerance for _, cell_tolerance in chains if cell_tolerance is not None), default=None))
        )
    return _widest(whole)


def _widest(ranges: list[TuneUp]) -> TuneUp:
    """The range with the highest top. A target below it keeps its place, and the gap becomes its tolerance."""
    top = max(target + (tolerance or 0) for target, tolerance in ranges)
    target, tolerance = min(ranges, key=lambda found: (found[1] is None, found[0]))
    if abs(target + (tolerance or 0) - top) < Decimal("0.01"):  # the same, given in mW
        return (target, tolerance) if tolerance is not None else (top, None)
    return (target, top - target) if top - target in TOLERANCE else (top, None)
