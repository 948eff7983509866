"""Bytes to text. An encoding that the file does not mark is guessed, and said to be."""

import codecs
import re
from typing import NamedTuple

from labmpe.exposure.errors import BadInput
from labmpe.exposure.technologies import technology_of
from labmpe.messages import say
from labmpe.tabular.vocabulary.words import WordRole, read_words

ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16-le": "UTF-16",
    "utf-16-be": "UTF-16, big-endian",
    "cp1252": "Windows-1252",
    "cp950": "Big5",
    "gbk": "GBK",
    "cp932": "Shift-JIS",
    "cp949": "Korean (Windows-949)",
    "cp1250": "Windows-1250",
    "cp1251": "Windows-1251",
    "mac-roman": "Mac Roman",
}
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
# The byte pairs in which each national standard keeps its everyday characters.
_EVERYDAY = {"gbk": (0xB0A1, 0xD7F9), "cp950": (0xA440, 0xC67E), "cp932": (0x889F, 0x9872), "cp949": (0xB0A1, 0xC8FE)}
_CYRILLIC_WORD = re.compile(r"(?<!\w)(?:[А-ЯЁ]?[а-яё]{3,}|[мМкГд]?(?:Гц|Бм|Би|Вт|Б))(?!\w)")
_WESTERN_SIGNS = "±²³µ°–—×·§‘’“”…\u00a0®™€"
_EASTERN_SIGNS = re.compile("[±°℃×μ—–―−“”、。〃〜【】※\u3000ぁ-んァ-ー！-～]")
_SAMPLE = 20_000


class Decoded(NamedTuple):
    text: str
    guessed: str | None = None
    """The encoding, where the bytes did not settle it."""


def decode(content: bytes, chosen: str = "") -> Decoded:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return Decoded(_strictly(content, encoding))
    content = content.removeprefix(codecs.BOM_UTF8)
    if chosen in ENCODINGS:
        return Decoded(_strictly(content, chosen), chosen)
    sample = content[:_SAMPLE]
    if sample.count(0) > len(sample) / 5:
        encoding = "utf-16-le" if sample[1::2].count(0) > sample[::2].count(0) else "utf-16-be"
        return Decoded(_strictly(content, encoding), encoding)
    try:
        return Decoded(content.decode())
    except UnicodeDecodeError:
        return _guess(content)


def _strictly(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        name = ENCODINGS.get(encoding, encoding.upper())
        raise BadInput.at(
            say("table-places.line", line=line), say("table-files.wrong-encoding", encoding=name)
        ) from None


def _guess(content: bytes) -> Decoded:
    scores = {}
    for encoding in ("cp1252", *_EVERYDAY, "cp1251"):
        try:
            scores[encoding] = _likelihood(content.decode(encoding), encoding)
        except UnicodeDecodeError:
            continue
    if not scores:
        raise BadInput.at("", say("table-files.unknown-encoding"))
    best = max(scores, key=scores.__getitem__)
    return Decoded(content.decode(best), best)


def _likelihood(text: str, encoding: str) -> float:
    """The share of everyday characters among those beyond ASCII, and more where they spell words that tables use.

    A table may have only a word or two beyond ASCII, too few for a detector that goes by letter frequencies.
    """
    start = re.search("[^\0-\x7f]", text)
    sample = text[max(0, start.start() - 1) :][:_SAMPLE] if start else ""
    runs = re.findall("[^\0-\x7f]+", sample)[:200]
    if encoding == "cp1252":
        everyday: float = sum(len(run) for run in runs if _is_western(run))
    elif encoding == "cp1251":
        # Any small letters make a word here, and pairs of them are Chinese characters too: a tie goes to Cyrillic.
        everyday = 1.01 * sum(len(word) for word in _CYRILLIC_WORD.findall(sample)[:200])
    else:
        everyday = sum(_is_everyday(character, encoding) for run in runs for character in run)
    if encoding == "cp949" and len(re.findall("[가-힣]", sample)) > 3:
        everyday *= 1.01  # Hangul lies inside GBK's range, and Chinese text of any length soon leaves the smaller one
    known = sum(len(run) for run in runs if len(run) > 1 and _is_known(run))
    return (everyday + known) / max(1, sum(map(len, runs)))


def _is_known(run: str) -> bool:
    words = read_words(run)
    return bool(words.roles - {WordRole.FILLER} or technology_of(run)) and not words.unknown


def _is_everyday(character: str, encoding: str) -> bool:
    low, high = _EVERYDAY[encoding]
    code = int.from_bytes(character.encode(encoding, "replace"))
    is_extension = encoding in ("gbk", "cp949") and code % 256 < 0xA1
    return bool(_EASTERN_SIGNS.match(character)) or (low <= code <= high and not is_extension)


def _is_western(run: str) -> bool:
    letters = [character for character in run if character not in _WESTERN_SIGNS]
    return len(run) <= 3 and len(letters) <= 2 and all(letter.isalpha() and letter > "¿" for letter in letters)
