import argparse
import os
from pathlib import Path

from labmpe.commands import source
from labmpe.exposure import BadInput, evaluate
from reports.documents import LAYOUTS, MEDIA_TYPES, Appendix, Lab, Particulars, render


def configure(parser: argparse.ArgumentParser) -> None:
    source.add_arguments(parser)
    parser.add_argument("--layout", choices=LAYOUTS, default="sporton", help="default: %(default)s")
    parser.add_argument("-o", "--output", metavar="OUT", type=Path, required=True, help="a .pdf, .html, .docx or .xlsx")
    parser.add_argument("--attach-data", action="store_true", help="attach the evaluation file to a PDF")
    parser.add_argument("--appendix", metavar="START", help='an appendix numbered from START, such as "5.10"')
    parser.add_argument("--paper", choices=("A4", "Letter"), default="A4")
    parser.add_argument("--figure", action="store_true", help="draw the ratio against distance")
    parser.epilog = "Exit status: 0 once the draft is written, whatever its verdict; 2 bad input."


def run(options: argparse.Namespace) -> int:
    output: Path = options.output
    format = next((name for name in MEDIA_TYPES if output.suffix.lower() == f".{name}"), None)
    if format is None:
        raise BadInput.at(str(output), "must end in .pdf, .html, .docx or .xlsx")
    if options.attach_data and format != "pdf":
        raise BadInput.at("--attach-data", "only a PDF can carry the evaluation file")
    result = evaluate(source.load(options))
    if output.exists() and output.samefile(options.file):
        raise BadInput.at(str(output), "is the file being read; choose another name")
    particulars = Particulars(
        lab=Lab(paper=options.paper),
        layout=options.layout,
        appendix=None if options.appendix is None else Appendix(start=options.appendix),
        figure=options.figure,
        attach_data=options.attach_data,
    )
    _write_whole(output, render(result, particulars, format))
    return 0


def _write_whole(output: Path, content: bytes) -> None:
    """A failure leaves no part of a file, and whatever had that name before."""
    partial = output.with_name(f".labmpe-{os.getpid()}.partial")
    try:
        try:
            partial.write_bytes(content)
            partial.replace(output)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise BadInput.at(str(output), f"cannot be written ({error.strerror})") from None
