"""Guessing the code page of text that is not Unicode.

General detectors need running prose; a roster may have three accented letters in all. So each
page is tried on the few words that hold such letters, and the least odd reading wins.
"""

import re
import unicodedata
from contextlib import suppress
from itertools import islice, pairwise

_WESTERN = ("àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòù", "åäæöøé", "áðéíóúýþ")
_CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýžäľô", "áéíóöőúüű", "ăâîşţ", "čćđšž", "äöüß")

# The letters of each language that a page serves. Of pages that read equally well, the first wins.
_ALPHABETS = {
    "cp1252": (*_WESTERN, "šž"),
    "cp1250": _CENTRAL,
    "cp1254": ("çğıİöşüâ",),
    "mac_roman": _WESTERN,
    "cp850": _WESTERN,
    "cp1251": ("абвгдеёжзийклмнопрстуфхцчшщъыьэюяєіїґ",),
    "cp1253": ("αβγδεζηθικλμνξοπρςστυφχψωάέήίόύώϊϋ",),
    "cp1256": ("ءآأؤإئابةتثجحخدذرزسشصضطظعغفقكلمنهوىي",),
    "cp1255": ("אבגדהוזחטיךכלםמןנסעףפץצקרשת",),
}
# For each double-byte page, the codes of its everyday characters.
_EVERYDAY = {
    "cp949": (b"\xb0\xa1", b"\xc8\xfe"),
    "gbk": (b"\xb0\xa1", b"\xd7\xf9"),
    "cp932": (b"\x81\x40", b"\x98\x72"),
    "cp950": (b"\xa4\x40", b"\xc6\x7e"),
}
_SIGNS = "°²³µ×·±÷½¼¾–—‘’“”…€£«»\xa0"
_WORD = re.compile(rb"[@-~]{0,20}[\x80-\xff][@-~\x80-\xff]*")
_HIGH_LINE = re.compile(rb"[\x80-\xff]")
_STRAY = re.compile("[\udc80-\udcff]")
# Korean and Chinese share their codes, and Chinese read as Korean is full of these jamo.
_RARE_JAMO = re.compile("[ᄁᄄᄈᄊ쨰ᅫᅰᆩᆪᆬ-ᆮᆰ-ᆶᆹ-ᆻᆽ-ᇂ]")
# Greek read as Cyrillic is all letters too, but its iota becomes a й, which must follow a vowel.
_NOT_RUSSIAN = re.compile("(?<=[бвгджзклмнпрстфхцчшщ])й", re.IGNORECASE)
_MOST_WORDS = 300


def as_patched_utf8(data: bytes) -> str:
    """Decode UTF-8 that has a few Western bytes pasted in. Gives "" if it is not mostly UTF-8."""
    text = data.decode("utf-8", "surrogateescape")
    strays = len(_STRAY.findall(text))
    if len(text) - len(text.encode("ascii", "ignore")) < 2 * strays:
        return ""
    return _STRAY.sub(lambda one: bytes([ord(one[0]) & 0xFF]).decode("cp1252", "replace"), text)


def likeliest_code_page(data: bytes, prose: bool) -> str:
    """Unless the text is `prose`, its words are taken for names, which start with a capital."""
    lines = (line for line in data.splitlines() if _HIGH_LINE.search(line))
    sample = b"\n".join(islice(lines, _MOST_WORDS))
    words = _WORD.findall(sample[:100_000])[:_MOST_WORDS]
    oddness: dict[str, float] = {}
    for page in (*_ALPHABETS, *_EVERYDAY):
        with suppress(UnicodeDecodeError):
            oddness[page] = sum(_oddness(word.decode(page), page, prose) for word in words)
    return min(oddness, key=oddness.__getitem__)


def _oddness(word: str, page: str, prose: bool) -> float:
    special = [letter for letter in word if not letter.isascii()]
    latin = sum(letter.isascii() and letter.isalpha() for letter in word)
    if page in _EVERYDAY:
        first, last = _EVERYDAY[page]
        rare = sum(not first <= letter.encode(page) <= last for letter in special)
        rare += len(_RARE_JAMO.findall(unicodedata.normalize("NFD", word)))
        return rare + (2 if latin else 0) + (1 if len(special) == 1 else 0)
    letters = [letter for letter in special if letter not in _SIGNS]
    foreign = min(
        sum(letter not in known and letter.lower() not in known for letter in letters)
        for known in _ALPHABETS[page]
    )
    foreign += len(_NOT_RUSSIAN.findall(word))
    return foreign + _odd_shape(word, prose) + _odd_mix(letters, latin)


def _odd_shape(word: str, prose: bool) -> float:
    """Signs inside a word, and capitals where a name has none."""
    signs = len(re.findall(r"(?<=[^\W\d²³])[^\w’·×\xa0@-~](?=\w)|[²³½¼¾£€](?=[^\W\d])", word))
    signs += len(re.findall(r"(?<=[^\W\d]{3})[^\w’”…»\xa0@-~]|(?<=[^\W\d]{3})[²³]", word))
    capitals = sum(
        one.islower() and two.isupper() and not (one + two).isascii() and one != "µ"
        for one, two in pairwise(word)
    )
    lower_start = word[0].islower() and word[0] not in _SIGNS and not word[0].isascii()
    odd_start = 0.4 if lower_start and not prose else 0
    return signs + capitals + odd_start + (0.3 if len(word) > 1 and word.isupper() else 0)


def _odd_mix(letters: list[str], latin: int) -> float:
    """A Latin word is mostly plain letters; a word in another script has none."""
    accented = sum(unicodedata.name(letter, "").startswith("LATIN") for letter in letters)
    if accented < len(letters) and latin:
        return 2
    return accented if accented > latin + 1 else 0
