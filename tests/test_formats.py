from datetime import UTC, datetime

from django.template import Context, Template


def test_pages_print_dates_year_first_in_the_labs_time_zone(settings):
    settings.TIME_ZONE = "Asia/Taipei"
    page = Template("{{ when }}, {{ when|date }}")
    assert page.render(Context({"when": datetime(2026, 3, 4, 18, 5, tzinfo=UTC)})) == "2026-03-05 02:05, 2026-03-05"
