from decimal import Decimal

import pytest

from labmpe.exposure import display


@pytest.mark.parametrize(
    ("show", "value", "text"),
    [
        (display.db, 20.005 + 3, "23.01"),
        (display.db, 0.125, "0.13"),
        (display.db, -0.001, "0.00"),
        (display.db, None, "–"),
        (display.db_down, 6.139, "6.13"),
        (display.db_down, -0.611, "-0.62"),
        (display.density, 0.32245, "0.3225"),
        (display.density, 0.0000123, "0.000012"),
        (display.ratio, 0.5284, "0.528"),
        (display.ratio, 1.0, "1.000"),
        (display.ratio, 1.000069, "1.00007"),
        (display.ratio, 1 + 2**-52, "1.0000000000001"),
        (display.ratio, 0.00004, "0.00004"),
        (display.distance, 20.401, "20.5"),
        (display.distance, 20.4, "20.4"),
        (display.advised_distance, 3.2, "20.0"),
        (display.margin_db, 0.815, "0.8"),
        (display.margin_db, 1.0001, "-0.1"),
        (display.given, Decimal("20.50"), "20.50"),
        (display.given, 100000.0, "100000"),
        (display.span, (2400.0, 2483.5), "2400–2483.5"),
    ],
)
def test_a_figure_is_rounded_so_that_it_never_misleads(show, value, text):
    assert show(value) == text


def test_a_ratio_over_1_shows_it_at_any_number_of_places():
    assert display.ratio(1.003, places=2) == "1.003"
