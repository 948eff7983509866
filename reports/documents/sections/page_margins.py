"""The header and the footer, from their wording."""

from reports.documents.model import Look, Margin
from reports.documents.tables.report import PrintedReport
from reports.documents.wording.entries import MARGINS
from reports.documents.wording.placeholders import ON_EVERY_PAGE, names_in

SIDES = ("left", "centre", "right")


def header(report: PrintedReport, look: Look) -> Margin:
    left, centre, right = (report.words.margin_lines(f"header.{side}") for side in SIDES)
    return Margin(left, centre, right, None if look.logo == "none" else look.logo)


def footer(report: PrintedReport) -> Margin:
    """If a style's text leaves out the number, the revision or the page, the footer gets them here."""
    words = report.words
    left, centre, right = (words.margin_lines(f"footer.{side}") for side in SIDES)
    used = {name for margin in MARGINS for side in SIDES for name in names_in(words.source(f"{margin}.{side}"))}
    if not used.issuperset(ON_EVERY_PAGE):
        right += words.margin_lines("revision.identification")
    return Margin(left, centre, right)
