import pytest

from labmpe.examples import all_examples
from labmpe.examples.comparison import PublishedComparison
from labmpe.exposure import evaluate

ERRORS_IN_THE_REPORTS = {
    "a": [],
    "b": [],
    "c": ["below-tune-up", "out-of-band"],
    "d": ["channel-mismatch"],
    "e": ["copied-values", "radio-not-grouped", "thin-margin"],
}


@pytest.mark.parametrize("key", all_examples())
def test_an_example_passes_and_raises_the_slips_of_its_report_and_no_other(key):
    result = evaluate(all_examples()[key])
    assert (result.verdict, sorted(finding.code for finding in result.findings)) == ("pass", ERRORS_IN_THE_REPORTS[key])


@pytest.mark.parametrize(
    ("unit", "published", "basis", "inside", "outside"),
    [
        ("dBm", "27.07", "from readings", 27.089, 27.091),
        ("mW/cm²", "0.3228", "from readings", 0.3217, 0.3216),
        ("mW", "39", "rounded", 39.49, 39.51),
        ("mW/cm²", "5", "exact", 5.0, 5.001),
        ("mW/cm²", "5", "exact", 5.0, None),
    ],
)
def test_a_figure_agrees_only_within_its_tolerance(unit, published, basis, inside, outside):
    assert [PublishedComparison("", "", unit, published, value, basis).agrees for value in (inside, outside)] == [
        True,
        False,
    ]
