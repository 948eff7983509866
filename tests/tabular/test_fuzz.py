"""Any bytes give rows or a clear refusal."""

import io
import zipfile
from decimal import Decimal

from hypothesis import given, settings
from hypothesis import strategies as st

from labmpe.exposure import BadInput, evaluate
from labmpe.exposure.evaluation import quantities as q
from labmpe.exposure.evaluation.numbers import meanings, parse_number
from labmpe.tabular.files.kinds import whole_evaluation
from labmpe.tabular.ledger import TableChoices
from labmpe.tabular.merge.merger import merge, new_evaluation
from labmpe.tabular.table import read_table
from tests.cast import router
from tests.tabular.measured_tables import ASKED, FIELDS, SARS
from tests.tabular.samples import FILL_DOWN, RESULT, added, docx_of, eirps_of, ods, xls, xlsx, zipped

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=200)

HEADINGS = """Radio|Band|Band (MHz)|Mode|Antenna|Chain|NTX|Channel|Frequency|Frequency (MHz)|\
Chain 1 (dBm)|Chain 2 (mW)|\
Power|Power (dBm)|Total (W)|EIRP (dBm)|ERP|Field (dBuV/m)|Gain (dBi)|Gain|DG (dBd)|Ant 1 gain (dBi)|Ant 2 gain (dBi)|\
Cable loss|Tune-up (dBm)|Tune-up per chain (dBm)|Tolerance|Duty cycle|Distance (cm)|Density (mW/cm2)|Limit|dBm|"""
CELLS = """|||-|0|1|2|6|36|20.5|-3|89|2412|5 180|2,412|1.234|1e999|1e-999|0e999|12±1|±1|1+2|+|2400-2483.5|5-1|50%|\
3 dBi|20 mW|802.11n HT20|LE 1M|802.11ax|Total|Note|#REF!|Ant 1|2x2|6 (2437)|2.4GHz|²|\"|\ud800|\ufffe|0.0100"""
MEASURED_TABLES = [table for tables in (FIELDS, SARS, ASKED) for table, *_ in tables.values()]
TABLE = [["Mode", "MHz", "Power (dBm)", "Gain (dBi)"], ["b", 2412, 20.5, 2]]
FILES = [FILL_DOWN.encode(), RESULT.encode("utf-16"), xlsx({"S": TABLE}), xls({"S": TABLE}), ods({"S": TABLE})]
FILES += [docx_of("Gain: 2 dBi", "Mode|MHz|Power (dBm) // b|2412|20.5")]


def rows_or_refusal(source):
    """Answers each question with its first option, so as to reach what lies behind it."""
    answers = {}
    for _ in range(4):
        try:
            if isinstance(source, bytes) and whole_evaluation(source):
                return
            table = read_table(source, TableChoices(answers=answers))
            answers = {key: next(iter(question.options)) for key, question in table.ledger.questions.items()}
            assert new_evaluation(table, "Fuzz").changes
            evaluate(merge(table, router()).evaluation)
            return
        except BadInput as refusal:
            assert refusal.problems and all(problem.message for problem in refusal.problems)
            if not answers:
                return


def damaged(content, edits):
    for position, length, piece in edits:
        at = position % (len(content) + 1)
        content = content[:at] + piece + content[at + length :]
    return content


edits = st.lists(st.tuples(st.integers(0, 9999), st.integers(0, 4), st.binary(max_size=4)), min_size=1, max_size=4)


@seeded
@given(st.sampled_from([b"", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF-", b"\xff\xfe", b"{", b"sep="]), st.binary())
def test_any_bytes_give_rows_or_a_refusal(start, rest):
    rows_or_refusal(start + rest)


@seeded
@given(st.sampled_from(range(len(FILES))), edits)
def test_a_damaged_file_gives_rows_or_a_refusal(which, edits):
    rows_or_refusal(damaged(FILES[which], edits))


@seeded
@given(
    st.sampled_from(
        [(2, "xl/worksheets/sheet1.xml"), (2, "xl/workbook.xml"), (4, "content.xml"), (5, "word/document.xml")]
    ),
    edits,
)
def test_an_office_file_with_a_damaged_part_gives_rows_or_a_refusal(where, edits):
    archive = zipfile.ZipFile(io.BytesIO(FILES[where[0]]))
    parts = {name: archive.read(name) for name in archive.namelist()}
    rows_or_refusal(zipped(parts | {where[1]: damaged(parts[where[1]], edits)}))


@seeded
@given(
    st.lists(st.sampled_from(HEADINGS.split("|")), min_size=2, max_size=6),
    st.lists(st.lists(st.sampled_from(CELLS.split("|")), min_size=1, max_size=6), min_size=1, max_size=4),
    st.sampled_from(["\t", ";", "  "]),
)
def test_any_mix_of_headings_and_cells_gives_rows_or_a_refusal(header, rows, separator):
    rows_or_refusal("\n".join(map(separator.join, [header, *rows])))


@seeded
@given(st.sampled_from(MEASURED_TABLES), st.data())
def test_a_table_of_measured_values_with_a_stray_cell_gives_rows_or_a_refusal(table, data):
    lines = [line.split("|") for line in table.split(" // ")]
    line = data.draw(st.sampled_from(lines))
    line[data.draw(st.integers(0, len(line) - 1))] = data.draw(st.sampled_from(f"{CELLS}|{HEADINGS}".split("|")))
    rows_or_refusal("\n".join(map("\t".join, lines)))


@settings(seeded, max_examples=60)
@given(
    st.lists(st.lists(st.decimals(-20, 30, places=2), min_size=2, max_size=2), min_size=1, max_size=6), st.booleans()
)
def test_every_reading_of_a_sound_table_arrives(chains, european):
    lines = [f"n;{2412 + 5 * n};{first};{second};0" for n, (first, second) in enumerate(chains)]
    text = "\n".join(["Mode;MHz;Chain 1 (dBm);Chain 2 (dBm);Directional gain (dBi)", *lines])
    found = eirps_of(text.replace(".", ",") if european else text.replace(";", ","))
    assert found == [(2412 + 5 * n, round(added(*map(float, pair)), 2)) for n, pair in enumerate(chains)]


@seeded
@given(st.text() | st.text("0123456789.,+-−eE '²٣１\u00a0", max_size=14), st.sampled_from([q.POWER, q.FREQUENCY]))
def test_any_text_is_a_number_within_bounds_or_is_refused(text, quantity):
    try:
        number = parse_number(text, quantity)
    except ValueError as refusal:
        assert str(refusal)
    else:
        assert number.is_finite() and number in quantity


@seeded
@given(
    st.decimals(-(10**7), 10**7, places=3) | st.decimals(-(10**7), 10**7, places=1),
    st.sampled_from([("", "."), ("", ","), (" ", "."), ("\u202f", ","), (",", "."), (".", ","), ("'", ".")]),
)
def test_a_number_written_in_any_country_s_way_is_among_its_meanings(number, marks):
    text = f"{number:,f}".translate(str.maketrans({",": marks[0], ".": marks[1], "-": "−"}))
    assert Decimal(number) in meanings(text)
