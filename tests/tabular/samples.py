"""Tables for the tests, and the ways in which programs save them."""

import io
import math
import zipfile
from xml.sax.saxutils import escape

import docx
import openpyxl
import pypdf
import pytest
import xlwt

from labmpe.exposure import BadInput, evaluate
from labmpe.tabular.ledger import TableChoices
from labmpe.tabular.merge.merger import new_evaluation
from labmpe.tabular.table import read_table

# From a published appendix, as it pastes: blank means as above, and the numeric gain is headed mW.
FILL_DOWN = """\
mode|Antenna Selection|Channel|Channel Frequency [MHz]|Ant Gain [mW]|power [dBm]|power [mW]|\
Power Density at 20 cm [mW/Cm2]
11a|ANT0|Lowest|5 180|2.09|12.56|18.03|0.007 49
||Middle|5 200|2.09|12.57|18.07|0.007 51
||Highest|5 240|2.09|12.72|18.71|0.007 78
|ANT1|Lowest|5 180|2.09|13.38|21.78|0.009 05
||Middle|5 200|2.09|13.68|23.33|0.009 70
||Highest|5 240|2.09|13.75|23.71|0.009 86
11n HT20|ANT0|Lowest|5 180|2.09|12.94|19.68|0.008 18
||Middle|5 200|2.09|12.61|18.24|0.007 58
||Highest|5 240|2.09|12.79|19.01|0.007 90
|ANT1|Lowest|5 180|2.09|13.47|22.23|0.009 24
||Middle|5 200|2.09|13.91|24.60|0.010 23
||Highest|5 240|2.09|14.02|25.23|0.010 49
|ANT0 + ANT1|Lowest|5 180|4.18|12.78|18.95|0.015 76
||Middle|5 200|4.18|12.88|19.40|0.016 13
||Highest|5 240|4.18|12.58|18.10|0.015 05
11n HT40|ANT0 + ANT1|Lowest|5 190|4.18|14.49|28.14|0.023 39
||Middle|5 230|4.18|14.38|27.42|0.022 79
""".replace("|", "\t")

# From another: titles, a two-row header, a dash for an unused port, derived columns and a closing row.
RESULT = """\
Worst Maximum RF Output Power Result|||||||
Exposure Environment||Controlled Use Devices (Controlled Environment)|||||
Separation Distance (cm)||120|||||
Power Level|1|RF Output Power (dBm)|||||
Modulation Mode|N _{TX}|Chain-Port 1|Chain-Port 2|Sum Chain|Gain (dBi)|EIRP Power|PD (S) (mW/cm ²)
a|1|-|22.33|22.33|13|35.33|0.01886
n(HT20)|2|20.59|22.52|24.67|13|37.67|0.03229
ac(VHT80)|2|20.52|22.56|24.67|13|37.67|0.03229
Maximum Permissible Exposure Limit (mW/cm²)|||||||5
""".replace("|", "\t")


def tabbed(text):
    """A table written with bars and with " // " between its lines."""
    return text.replace(" // ", "\n").replace("|", "\t")


def evaluation_of(source, **choices):
    return new_evaluation(read_table(source, TableChoices(**choices)), "Test").evaluation


def only_question(source, **choices):
    """The one question that stands in the way of a new device."""
    table = read_table(source, TableChoices(**choices))
    with pytest.raises(BadInput):
        new_evaluation(table, "Test")
    assert not table.ledger.bad_cells
    (question,) = table.ledger.open_questions
    return question


def rows_of(source, **choices):
    return [row.as_json() for row in evaluate(evaluation_of(source, **choices)).regimes[0].rows]


def eirps_of(source, **choices):
    return sorted((row["mhz"] or row["limit_mhz"], round(row["eirp_dbm"], 2)) for row in rows_of(source, **choices))


def added(*dbm):
    return 10 * math.log10(sum(10 ** (power / 10) for power in dbm))


def xlsx(sheets, change=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if change:
        change(book)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def xls(sheets, change=None):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                if cell is not None:
                    sheet.write(r, c, cell)
    if change:
        change(book)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def zipped(parts):
    with zipfile.ZipFile(saved := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return saved.getvalue()


def ods(sheets):
    """A row or a cell given as bytes is taken for XML."""

    def cell(value):
        if isinstance(value, bytes):
            return value.decode()
        if isinstance(value, int | float):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        return f"<table:table-cell><text:p>{escape(value or '')}</text:p></table:table-cell>"

    def row(cells):
        return (
            cell(cells)
            if isinstance(cells, bytes)
            else f"<table:table-row>{''.join(map(cell, cells))}</table:table-row>"
        )

    tables = (
        f'<table:table table:name="{name}">{"".join(map(row, rows))}</table:table>' for name, rows in sheets.items()
    )
    return zipped({"content.xml": f"<office:document-content>{''.join(tables)}</office:document-content>"})


def pdf_with(attachments):
    writer = pypdf.PdfWriter()
    writer.add_blank_page(100, 100)
    for name, content in attachments.items():
        writer.add_attachment(name, content)
    writer.write(saved := io.BytesIO())
    return saved.getvalue()


def html_table(table, title="", ruled=True):
    """A table written as for `tabbed`."""
    style = "padding: 2pt 10pt" + ("; border: 0.5pt solid" if ruled else "")
    rows = (
        "".join(f'<td style="{style}">{escape(cell)}</td>' for cell in row.split("|")) for row in table.split(" // ")
    )
    return f'<p>{escape(title)}</p><table style="border-collapse: collapse"><tr>{"</tr><tr>".join(rows)}</tr></table>'


def pdf_of(html):
    from weasyprint import HTML

    return HTML(string=f'<body style="font: 9pt Liberation Sans">{html}</body>').write_pdf()


def docx_of(*parts, change=None):
    """A part with a bar in it is a table written as for `tabbed`. Any other is a paragraph."""
    document = docx.Document()
    for part in parts:
        if "|" not in part:
            document.add_paragraph(part)
            continue
        rows = [row.split("|") for row in part.split(" // ")]
        table = document.add_table(len(rows), len(rows[0]))
        for row, cells in zip(table.rows, rows, strict=True):
            for cell, text in zip(row.cells, cells, strict=False):
                cell.text = text
    if change:
        change(document)
    document.save(saved := io.BytesIO())
    return saved.getvalue()
