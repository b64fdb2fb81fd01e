"""Bytes to text. Unicode shows itself; a legacy code page has to be guessed, and the user is told."""

import codecs
import re

from medwaste.errors import InputError, Problem
from medwaste.reading.names import quoted

NOT_UNICODE = "it is not Unicode"
CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "iso8859_2": "Central European, ISO",
    "mac_roman": "Western European, old Mac",
    "cp850": "Western European, DOS",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "cp949": "Korean",
    "gb18030": "Chinese, simplified",
    "big5": "Chinese, traditional",
    "euc_jp": "Japanese, Unix",
    "koi8_r": "Russian, Unix",
    "cp866": "Cyrillic, DOS",
}
"""Those that are told apart. Any other that Python knows can be named."""

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

# A table has too few accented words for charset-normalizer to tell Latin code pages apart. They are told
# apart by which one spells the letters of a single language; the commoner wins a tie.
_WESTERN = ("àâçèéêëîïôùûüœ", "áéíñóúüºª", "äöüßé", "àáâãçéêíóôõúºª", "àèéìòù", "åäæöøé")
_ALPHABETS = (
    ("cp1252", _WESTERN),
    ("cp1254", ("çğıİöşüâîû",)),
    ("cp1250", ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž")),
    ("cp1257", ("ąčęėįšųūž", "āčēģīķļņšūž", "äöõšüž")),
    ("cp1252", ("áðéíóúýþæö",)),
    ("iso8859_2", ("ąćęłńóśźż", "áčďéěíňóřšťúůýž")),
    ("mac_roman", _WESTERN),
    ("cp850", _WESTERN),
)
_OTHER_SCRIPTS = [page for page in CODE_PAGES if page not in dict(_ALPHABETS)]
_USUAL_SIGNS = "°€£§²³µ–—‘“”«»…®©·\xa0"
_SEPARATING_SIGNS = "¬¦§¤".encode("cp1252")
_STRAY = re.compile("[\udc80-\udcff]")
_CONTROL = re.compile("[\x01-\x08\x0e-\x1a]")
_LETTERS_PER_STRAY = 3
_FEW_NULS = 10
_SAMPLE_WORDS = 3_000


def decode(name: str, data: bytes, encoding: str | None = None) -> tuple[str, tuple[str, ...]]:
    """The text, and a note if its encoding was guessed. `encoding` holds unless the file is Unicode."""
    notes: tuple[str, ...] = ()
    unicode = unicode_encoding(data)
    page = unicode or (known_encoding(encoding) if encoding else guess_code_page(data))
    try:
        text = data.decode(page, "surrogateescape" if unicode == "utf-8" else "strict")
    except UnicodeError:
        raise InputError([Problem("its text is damaged; save it again as CSV UTF-8", name)]) from None
    text = text.rstrip("\x00\x1a").lstrip("\ufeff")
    if nuls := text.count("\x00"):
        if nuls > _FEW_NULS or _CONTROL.search(text):
            raise InputError([Problem("it is neither text nor a workbook", name)])
        raise InputError([Problem("it has a NUL character; delete it", name, _line_of("\x00", text))])
    if not unicode and not encoding:
        notes = guess_note(text, page)
    elif not text.isascii() and (stray := _STRAY.search(text)):
        notes = (f"it is UTF-8 but for some bytes, first in line {_line_of(stray[0], text)}, read as cp1252",)
        text = _STRAY.sub(
            lambda byte: byte[0].encode(errors="surrogateescape").decode("cp1252", "replace"), text
        )
    return text, notes


def known_encoding(name: str) -> str:
    """Python's name for an encoding of text. Raises `InputError` if there is none."""
    try:
        b"a".decode(name, "replace")  # some codecs are not for text
    except (LookupError, ValueError):
        raise InputError(f"{quoted(name)} is not the name of an encoding.") from None
    return codecs.lookup(name).name


def _line_of(sign: str, text: str) -> int:
    return text.count("\n", 0, text.index(sign)) + 1


def guess_note(text: str, encoding: str) -> tuple[str, ...]:
    """The note that tells the user which encoding was guessed."""
    word = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text)
    example = f", which gives {quoted(word[0])}" if word else ""
    return (f"{NOT_UNICODE} and was read as {encoding}{example}; if that is wrong, save it as CSV UTF-8",)


def unicode_encoding(data: bytes) -> str | None:
    """The Unicode encoding of the bytes, if they have one."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    if data.isascii() or data.startswith(codecs.BOM_UTF8):
        return "utf-8"
    # Text pasted from elsewhere leaves a few stray bytes in UTF-8; a code page is seldom valid by chance.
    text = data.decode("utf-8", "ignore")
    strays = len(data) - len(text.encode())
    letters = len(text) - len(text.encode("ascii", "ignore"))
    return "utf-8" if letters >= _LETTERS_PER_STRAY * strays else None


def guess_code_page(data: bytes) -> str:
    """The legacy code page in which the bytes read most like words."""
    high = re.compile(rb"[\x80-\xff]")
    data = _without_separator(data)
    first = high.search(data)
    start = max(first.start() - 100, 0) if first else 0
    pieces = re.split(rb"[\x00-\x2f:;]+", data[start : start + 1_000_000])
    words = list(dict.fromkeys(word for word in pieces if high.search(word)))[:_SAMPLE_WORDS]
    sample = b" ".join(words)
    # Latin words are mostly ASCII; words in other scripts hardly at all.
    if len(high.findall(sample)) > max(3, 1.2 * len(re.findall(rb"[A-Za-z]", sample))):
        from charset_normalizer import from_bytes

        if best := from_bytes(sample, cp_isolation=_OTHER_SCRIPTS).best():
            return best.encoding
    scores = [(_fit(sample, page, alphabets), page) for page, alphabets in _ALPHABETS]
    return max(scores, key=lambda score: score[0])[1]


def _without_separator(data: bytes) -> bytes:
    """Take the separator out of a sample.

    A sign such as ¬ between all cells would pass for a letter of some other code page.
    """
    lines = data[:20_000].splitlines()[:3]
    for sign in _SEPARATING_SIGNS:
        counts = {line.count(sign) for line in lines}
        if len(lines) > 1 and len(counts) == 1 and min(counts) > 1:
            return data.replace(bytes([sign]), b",")
    return data


def _fit(sample: bytes, page: str, alphabets: tuple[str, ...]) -> float:
    """How much the sample, read in this code page, looks like words of one language."""
    try:
        text = f" {sample.decode(page)} "
    except UnicodeDecodeError:
        return float("-inf")
    score, letters = 0.0, []
    for match in re.finditer(r"[^\x00-\x7f]", text):
        before, letter, after = text[match.start() - 1], match[0], text[match.end()]
        if letter.isalpha() and letter != "µ":
            letters.append(letter)
            miscased = letter.isupper() and before.islower()
            score += -1 if miscased else 0.5 if before.isalpha() or after.isalpha() else 0
        elif letter == "’" or (letter in _USUAL_SIGNS and not (before.isalpha() and after.isalpha())):
            score += 0.9
    return score + max(sum(c in own or c.lower() in own for c in letters) for own in alphabets) / 2
