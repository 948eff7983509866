"""The report, and the choices of its rows."""

from reports.documents.model.ordering import grouped
from reports.documents.tables.bands import PrintedBand
from reports.documents.tables.report import PrintedReport
from reports.documents.tables.rows import deciding, deciding_per_mode, distances_cm, worst

__all__ = [
    "Band",
    "PrintedBand",
    "PrintedReport",
    "Report",
    "deciding",
    "deciding_per_mode",
    "distances_cm",
    "grouped",
    "worst",
]

# The former names, which layout files use.
Band = PrintedBand
Report = PrintedReport
