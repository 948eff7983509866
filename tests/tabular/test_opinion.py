from decimal import Decimal

import pytest

from labmpe.tabular.ledger import TableChoices
from labmpe.tabular.recheck import recheck
from labmpe.tabular.table import read_table
from tests.tabular.samples import RESULT, tabbed


def compare(table, **settings):
    return recheck(table, **settings).comparisons


def test_a_sound_report_agrees_though_its_table_has_no_frequency():
    compared = compare(read_table(RESULT))
    assert [one.ours.density_mw_cm2 for one in compared] == pytest.approx([0.01886, 0.03229, 0.03229], rel=0.002)
    assert not any(one.differs for one in compared)


def test_a_density_printed_at_half_its_value_is_marked_as_3_db_low():
    first, *others = compare(read_table(RESULT.replace("0.01886", "0.00943")))
    assert (first.differs, round(first.difference_db, 1)) == (True, -3.0)
    assert not any(one.differs for one in others)


def test_a_distance_that_is_given_replaces_the_table_s():
    compared = compare(read_table(RESULT, TableChoices(distance_cm=Decimal(60))))
    assert [round(one.difference_db) for one in compared] == [-6, -6, -6]


@pytest.mark.parametrize(("printed", "differs"), [("0.996", False), ("1.0", False), ("0.9", False), ("0.50", True)])
def test_an_exclusion_value_agrees_rounded_or_unrounded(printed, differs):
    """3.162 / 5 × √2.48 is 0.996, and 3 / 5 × √2.48 is 0.945."""
    table = tabbed(f"MHz|Power (dBm)|Gain (dBi)|Distance (mm)|Result|Limit // 2480|5|0|5|{printed}|3.0")
    (one,) = compare(read_table(table), fcc_procedure="kdb-v06")
    assert (one.differs, round(one.figures[1], 3)) == (differs, 0.996)


def test_a_table_with_no_frequency_gets_no_verdict():
    assert not recheck(read_table(RESULT)).has_verdict


def test_an_exclusion_value_is_compared_at_its_own_channel():
    """6.31 / 5 × √2.402 is 1.956, and 1.987 at 2.48 GHz."""
    table = tabbed(
        "MHz|Tune-up (dBm)|Gain (dBi)|Distance (mm)|Result|Limit // 2402|8|0|5|1.956|3 // 2480|8|0|5|1.987|3"
    )
    assert [one.differs for one in compare(read_table(table), fcc_procedure="kdb-v06")] == [False, False]
