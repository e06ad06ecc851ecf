"""Choosing the code page of a file that is not Unicode.

Statistical detectors need running prose, and a roll may hold three accented letters. So each code
page is tried, and the one that spells the most believable names wins.
"""

import re
import unicodedata
from collections import Counter

# Earlier pages win ties.
CODE_PAGES = {
    "cp1252": "Western European (Windows-1252)",
    "cp1250": "Central European (Windows-1250)",
    "cp1254": "Turkish (Windows-1254)",
    "cp1257": "Baltic (Windows-1257)",
    "cp1251": "Cyrillic (Windows-1251)",
    "cp1253": "Greek (Windows-1253)",
    "cp1255": "Hebrew (Windows-1255)",
    "cp1256": "Arabic (Windows-1256)",
    "iso8859_2": "Central European (ISO 8859-2)",
    "mac_roman": "Western European (Macintosh)",
    "cp850": "Western European (MS-DOS)",
    "cp932": "Japanese (Shift JIS)",
    "cp949": "Korean (Windows-949)",
    "gbk": "Simplified Chinese (GBK)",
    "cp950": "Traditional Chinese (Big5)",
    "cp874": "Thai (Windows-874)",
}
_LATIN_ALPHABETS = [
    set(letters)
    for letters in (
        "àâçéèêëîïôœùûüÿ äöüßé áéíñóúü áàâãçéêíóôõú àèéìòù àçèéíïòóúü æøåé åäöéšž áðéíóúýþæö "
        "áčďéěíňóřšťúůýž áäčďéíľňóôšťúýž ąćęłńóśźż áéíóöőúüű čćđšž ăâîşţ çğıİöşüâ "
        "ąčęėįšųūž āčēģīķļņšūž äöõüšž"
    ).split()
]
# Spellings that no language has, but that another code page's letters look like.
_MISSPELT = re.compile(
    r"ń[aeiouyáéíóú]|^[ńňğąęůėųýìòùãõêîûïë]\w|ñ(?![aeiouáéíóú])|õ(?!e)(?!.*[aeiu])|[ié]æ$|æ[aiou]|[aeou]æ"
    r"|^è(?!ve)|[aeou]è|è[aeiouáíé]|[^aeiouáéíýěāēīūėr\W]č[^aeiouáéíýěāēīūėų]|[^aeiou\W]ć|ø[aeiíá]|[aou]ø|ì\w"
    r"|[^aeiouáéíý\W]ř[^aeiouáéíýě]|^.ř[^aeiouáéíýě]|^ř[^aeiouáéíě]|ç[^aouãõ]|^ð|\wþ(?![óo])|[^aeiouıöü]ğ|ý[^\W]{3}"
    r"|ăo|őe|[^aeiouáéíýr\W]đ|û(?![tlr])|^[^aeiou]ļ|ļ[cs]e?$|[^bdfmnptv]ě"
)
_COMMON = {
    "CYRILLIC": "аеиноврлстк",
    "GREEK": "αοιετνςρηκάίόπλυ",
    "HEBREW": "יוהלארמבנשדן",
    "ARABIC": "اليمنروبدعحهةس",
    "THAI": "านรอกเงมยสว",
}
# Each standard puts its everyday characters first.
_EVERYDAY = {
    "cp932": (0x829F, 0x9872),
    "cp949": (0xB0A1, 0xC8FE),
    "gbk": (0xB0A1, 0xD7F9),
    "cp950": (0xA440, 0xC67E),
}
_RUNS = re.compile(rb"[A-Za-z]*[\x80-\xff][\x40-\x7e\x80-\xff]*")
_WORDS = re.compile(r"[^\x00-\x40\x5b-\x60\x7b-\x7f\xa0\u3000‘’“”„«»–—…€]+")


def guess_code_page(sample: bytes) -> str:
    """The code page in which the words of `sample` that are not ASCII read best."""
    runs = b" ".join(list(dict.fromkeys(_RUNS.findall(sample)))[:400])
    return min(CODE_PAGES, key=lambda page: _oddness(runs, page))


def _oddness(runs: bytes, page: str) -> float:
    words = [word for word in _WORDS.findall(runs.decode(page, "replace")) if not word.isascii()]
    oddness = sum(_word_oddness(word, page) for word in words)
    # One language throughout is a little likelier than several.
    latin = Counter(c for word in words for c in word.lower() if not c.isascii() and _script(c) == "LATIN")
    oddness += 0.1 * min(sum(c not in alphabet for c in latin) for alphabet in _LATIN_ALPHABETS)
    return oddness + (0.0 if page == "cp1252" else 0.35 if page.startswith("cp125") else 0.7)


def _script(letter: str) -> str:
    return unicodedata.name(letter, "?").split()[0]


def _word_oddness(word: str, page: str) -> float:
    foreign = [c for c in word if not c.isascii()]
    symbols = sum(unicodedata.category(c)[0] not in "LM" for c in foreign)
    if symbols:
        return 3.0 * symbols + len(foreign) / 2 + 3.0 * word.count("\ufffd")
    oddness = 2.0 * sum(
        a.islower() and b.isupper() and not (a + b).isascii() for a, b in zip(word, word[1:], strict=False)
    )
    oddness += 1.0 * (word[:2].isupper() and word[2:].islower() and word[:2].isalpha() and word[1].isupper())
    scripts = {_script(c) for c in foreign}
    if scripts <= {"LATIN", "MASCULINE", "FEMININE"}:
        return oddness + _latin_oddness(word)
    if len(foreign) < len(word):
        return oddness + 3.0 + len(foreign)
    if page in _EVERYDAY:
        return _east_asian_oddness(word, page)
    common = sum(c in _COMMON.get(_script(c), "") for c in word.lower())
    ends_early = len(re.findall(r"[ςךםןףץة]\w|^[ъыьЪЫЬ]|[σכמנ]$", word))
    uncased = 0.3 * (not word.istitle())
    return oddness + 0.3 * (len(word) - common) + 2.0 * ends_early + uncased + (len(word) < 3)


def _latin_oddness(word: str) -> float:
    lower = word.replace("İ", "i").lower()
    accented = [c for c in lower if not c.isascii() and c not in "ºª"]
    strangers = min(sum(c not in alphabet for c in accented) for alphabet in _LATIN_ALPHABETS)
    crowded = len(accented) if len(accented) == len(word) > 1 else len(re.findall(r"[^a-z]{4}", lower))
    turkish_c = lower.count("ç") if "ç" in lower and not re.search("[áéíóãõè]", lower) else 0
    return 2.0 * strangers + crowded + max(len(_MISSPELT.findall(lower)) - turkish_c, 0)


def _east_asian_oddness(word: str, page: str) -> float:
    first, last = _EVERYDAY[page]
    codes = [int.from_bytes(c.encode(page, "replace")) for c in word]
    rare = sum(
        not first <= code <= last or (page in ("gbk", "cp949") and code & 0xFF < 0xA1) for code in codes
    )
    return 2.0 * rare + 0.2 * len(word)
