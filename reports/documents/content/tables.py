"""Tables of rows with the default headings and decimals."""

from collections.abc import Sequence

from labmpe.exposure.former import former_keywords
from labmpe.exposure.result import Group, RegimeResult, Row
from reports.documents.content.measures import PLAIN
from reports.documents.model import Paragraph, Table
from reports.documents.model.style import Settings
from reports.documents.model.text import Text
from reports.documents.tables import results
from reports.documents.tables.measures import Measure
from reports.documents.tables.presentation import Presentation
from reports.documents.tables.summary import table_by_method
from reports.documents.wording import Words

NO_ROWS = Paragraph(PLAIN.words("verdict.no_rows"))


def row_table(
    title: Text, rows: Sequence[Row], columns: Sequence[Measure], banner: results.Banner | None = None
) -> Table:
    return results.row_table(PLAIN, title, rows, columns, banner)


def result_table(
    title: Text,
    regime_result: RegimeResult,
    rows: Sequence[Row],
    columns: Sequence[Measure],
    *,
    density_name: str = "",
    limit_column: bool = False,
    totals: Sequence[Group] = (),
    banner: results.Banner | None = None,
) -> Table:
    """`columns`, then the density and whichever of limit, ratio and result matter.

    If another method decides some row or sum, each line has the figures of its own method instead.
    """
    if not all(part.mpe_applies for parts in (rows, totals) for part in parts):
        return table_by_method(PLAIN, title, rows, columns, totals, banner)
    settings = Settings(columns=("limit", "ratio") if limit_column else ())
    shown = Presentation(Words(template_wording={"column.density": density_name}), settings)
    return results.MpeResults(shown, regime_result, rows, totals).table(title, columns, banner)


judged_table = former_keywords(judged="regime_result")(result_table)
"""The former name, which layout files may use."""
