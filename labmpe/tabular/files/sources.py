"""The sheets of any file or paste."""

import re
from collections import Counter

from labmpe.exposure.errors import BadInput
from labmpe.messages import say
from labmpe.tabular.files import docx, ods, pdf, xlsx
from labmpe.tabular.files.decoding import decode
from labmpe.tabular.files.delimited import read_text
from labmpe.tabular.files.kinds import ZIP, check_size, is_pdf
from labmpe.tabular.files.package import Package
from labmpe.tabular.files.sheets import SourceFile

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def read_source(content: bytes | str, encoding: str = "") -> SourceFile:
    check_size(content)
    if isinstance(content, str):
        source = SourceFile([read_text(content)])
    elif is_pdf(content):
        source = pdf.read_pdf(content)
    elif content.startswith((ZIP, _COMPOUND_FILE)):
        source = _read_office_file(content)
    else:
        text, guessed = decode(content, encoding)
        source = SourceFile([read_text(text)], guessed)
    source.sheets = [sheet for sheet in source.sheets if sheet.lines]
    if not source.sheets:
        raise BadInput.at("", say("table-files.empty"))
    # The ledger knows a cell by its sheet's name.
    seen = Counter[str]()
    for sheet in source.sheets if not source.is_report else ():
        seen[sheet.name] += 1
        sheet.name += f" [{seen[sheet.name]}]" if seen[sheet.name] > 1 else ""
    return source


def _read_office_file(content: bytes) -> SourceFile:
    try:
        return _read_zipped(Package(content)) if content.startswith(ZIP) else _read_compound_file(content)
    except BadInput:
        raise
    except Exception as error:  # zipfile, zlib, expat and xlrd each fail in ways of their own on damaged bytes
        message = say("table-files.damaged")
        raise BadInput.at("", message) from error


def _read_zipped(package: Package) -> SourceFile:
    main = package.main_part() or "xl/workbook.xml"
    if main in package and not main.endswith(".bin"):
        is_document = re.search(rb"<(\w+:)?document[ >]", package.start_of(main))
        return docx.read_docx(package, main) if is_document else SourceFile(xlsx.read_xlsx(package, main))
    if ods.CONTENT in package and b"opendocument.text" not in package.start_of("mimetype"):
        return SourceFile(ods.read_ods(package))
    raise BadInput.at("", say("table-files.unknown-format"))


def _read_compound_file(content: bytes) -> SourceFile:
    from labmpe.tabular.files.xls import read_xls

    if "WordDocument".encode("utf-16-le") in content and "Workbook".encode("utf-16-le") not in content:
        raise BadInput.at("", say("table-files.old-word-format"))
    return SourceFile(read_xls(content))
