"""The rows evaluated under one regime, alone and with their radios transmitting together."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from labmpe.exposure import physics
from labmpe.exposure.colocation import groups_of, radio_worst, share_of_others, share_of_others_in_sums
from labmpe.exposure.evaluation.schema import Evaluation
from labmpe.exposure.methods import conditions_of
from labmpe.exposure.methods.assessment import is_within
from labmpe.exposure.methods.mpe import far_field_row
from labmpe.exposure.methods.row import Conditions
from labmpe.exposure.power.radiated import RadiatedPower
from labmpe.exposure.regimes import Regime
from labmpe.exposure.result import Group, RadioWorst, RegimeResult, Row, worst_verdict


def evaluate_regime(
    evaluation: Evaluation, regime: Regime, radiated_powers: Sequence[RadiatedPower], *, with_excess: bool = False
) -> RegimeResult:
    """The verdict here is that of the rows and groups; the engine then lets error findings bear on it."""
    conditions = conditions_of(regime, evaluation.environment, evaluation.body_part, evaluation.fcc_procedure)
    rows: list[Row] = []
    regime_cm = float(evaluation.distance_for(regime.id))
    indexes: dict[str, list[int]] = defaultdict(list)
    for radiated in radiated_powers:
        if regime.id in radiated.regimes:
            distance_cm = float(mode_cm) if (mode_cm := radiated.mode.distance_cm) else regime_cm
            indexes[radiated.place.radio.name].append(len(rows))
            rows.append(evaluate_row(conditions, radiated, distance_cm, radiated.excess_db if with_excess else 0))

    radios = {name: radio_worst(rows, radio_indexes) for name, radio_indexes in indexes.items()}
    groups = groups_of(evaluation, conditions, radios)
    _set_max_gains(radios, share_of_others(groups), share_of_others_in_sums(groups))
    everything: list[RadioWorst | Group] = [*radios.values(), *groups]
    return RegimeResult(
        regime=regime,
        table=conditions.table,
        rows=rows,
        radios=radios,
        groups=groups,
        ratio=_highest(part.ratio for part in everything),
        min_distance_cm=_highest(part.min_distance_cm for part in everything),
        verdict=worst_verdict({row.verdict for row in rows} | {group.verdict for group in groups}),
        conditions=conditions,
    )


def evaluate_row(conditions: Conditions, radiated: RadiatedPower, distance_cm: float, excess_db: float = 0) -> Row:
    row = far_field_row(conditions, radiated, distance_cm, excess_db)
    if not row.mpe_applies and (assessment := row.decided_by):
        row.verdict = assessment.verdict
    return row


def _set_max_gains(radios: dict[str, RadioWorst], ratios: dict[str, float], shares: dict[str, float]) -> None:
    """`ratios` and `shares` are what the other radios take. A row that MPE judges must leave room in both sums."""
    for name, radio in radios.items():
        room, others_share = 1 - ratios.get(name, 0), shares.get(name)
        for row in radio.rows if room > 0 else ():
            if row.ratio and row.radiated.gain_dbi is not None:
                factor = room / row.ratio
                if (
                    others_share is not None
                    and row.mpe_applies
                    and (by_mpe := row.conditions.mpe.assess(row))
                    and by_mpe.share
                ):
                    factor = 0 if is_within(1, others_share) else min(factor, (1 - others_share) / by_mpe.share)
                row.max_gain_dbi = row.radiated.gain_dbi + physics.to_db(factor) if factor > 0 else None


def _highest(values: Iterable[float | None]) -> float | None:
    return max((value for value in values if value is not None), default=None)
