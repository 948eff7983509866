"""The working of a row's maximum gain."""

from labmpe.exposure import display
from labmpe.exposure.colocation import share_of_others, share_of_others_in_sums
from labmpe.exposure.display import db
from labmpe.exposure.former import keep_former_names
from labmpe.exposure.methods.mpe import ratio_step
from labmpe.exposure.result import RegimeResult, Row
from labmpe.exposure.steps import OET_65, Step, precise, term
from labmpe.messages import say


def max_gain_steps(regime_result: RegimeResult, row: Row) -> list[Step]:
    title, gain_dbi = "Maximum gain", row.radiated.gain_dbi
    if gain_dbi is None or row.ratio is None:
        reason = say("calculation.max-gain.no-gain" if gain_dbi is None else "calculation.max-gain.no-limit")
        return [Step(title, reason, "", "unknown", "")]
    steps, radio = [ratio_step(row)], row.radiated.radio.name
    others, row_term, by_shares = share_of_others(regime_result.groups).get(radio, 0), row.ratio, False
    shares = share_of_others_in_sums(regime_result.groups).get(radio)
    by_mpe = regime_result.conditions.mpe.assess(row)
    if shares is not None and by_mpe and by_mpe.share and (1 - shares) / by_mpe.share < (1 - others) / row_term:
        others, row_term, by_shares = shares, by_mpe.share, True
        steps += filter(None, [regime_result.conditions.mpe.share_working(by_mpe)])
    if others:
        formula = say("calculation.max-gain.others-shares" if by_shares else "calculation.max-gain.others-ratios")
        steps.append(Step("Share of the other radios", formula, "", display.ratio(others), OET_65))
    if row.max_gain_dbi is None:
        return [*steps, Step(title, say("calculation.max-gain.no-room"), "", "none", "")]
    formula = say("calculation.max-gain.by-share" if by_shares else "calculation.max-gain.by-ratio")
    numbers = f"{db(gain_dbi)} + 10·log((1 − {precise(others)}) / {precise(row_term)})"
    title = title if row.mpe_applies else say("calculation.max-gain.for-information")
    steps.append(Step(title, formula, numbers, f"{display.db_down(row.max_gain_dbi)} dBi", OET_65))
    if row.cap_gain_dbi is not None:
        numbers = f"{display.given(row.cap_dbm)} − {term(db((row.cap_dbm or 0) - row.cap_gain_dbi))}"
        value = f"{display.db_down(row.cap_gain_dbi)} dBi"
        steps.append(Step("Gain at the band's cap", "G = cap − power without duty cycle", numbers, value, ""))
        steps.append(
            Step("Allowed gain", "The lower of the two", "", f"{display.db_down(row.allowed_gain_dbi)} dBi", "")
        )
    return steps


keep_former_names(__name__)
