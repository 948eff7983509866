from datetime import date

import pytest

from labmpe.lab import numbering

DAY = date(2026, 3, 9)


@pytest.mark.parametrize(
    ("pattern", "count", "number"),
    [
        ("RF-{year}-{n:4}", 7, "RF-2026-0007"),
        ("SA{yy}{month}{day}E{n:2}", 3, "SA260309E03"),
        ("{n}/{yy}", 120, "120/26"),
        ("R{n:2}", 1234, "R1234"),
        (r"100%d\1-{n}", 1, r"100%d\1-1"),
    ],
)
def test_a_pattern_gives_its_number(pattern, count, number):
    numbering.check_pattern(pattern)
    assert numbering.format_number(pattern, DAY, count) == number


@pytest.mark.parametrize(
    ("pattern", "reason"),
    [
        ("RF-{year}", "needs one counter"),
        ("{n}-{n:3}", "needs one counter"),
        ("{n}-{Year}", "“{Year}” is not a placeholder"),
        ("{n.real}", "is not a placeholder"),
        ("{n:0}", "is not a placeholder"),
        ("{n:40}", "is not a placeholder"),
        ("{{n}}", "brace"),
        ("{n}{year", "brace"),
        ("A\n{n}", "printable"),
        ("A" * 38 + "{n}", "at most 40"),
    ],
)
def test_a_bad_pattern_is_refused_with_the_reason(pattern, reason):
    with pytest.raises(ValueError, match=reason):
        numbering.check_pattern(pattern)


def test_a_series_ends_with_its_date_part_and_outlives_a_change_of_padding():
    series = numbering.series("RF-{year}-{n:4}", DAY)
    assert numbering.series("RF-{year}-{n:3}", date(2026, 12, 31)) == series
    assert numbering.series("RF-{year}-{n:4}", date(2027, 1, 1)) != series
