"""Filters and tags that every template has."""

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString

from labmpe.exposure import display

register = template.Library()
register.filter("db", display.db)
register.filter("density", display.density)
register.filter("ratio", display.ratio)
register.filter("distance", display.distance)
register.filter("margin_db", display.margin_db)
register.filter("given", display.given)
register.filter("span", display.span)


@register.simple_tag
def verdict(word: str) -> SafeString:
    """A badge. The stylesheet gives each verdict a sign as well as a colour."""
    return format_html('<span class="verdict {}">{}</span>', word, word.capitalize())
