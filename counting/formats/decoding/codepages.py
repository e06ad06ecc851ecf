"""Choosing the code page of a file that is not Unicode.

Statistical detectors need running prose, and a roll may hold three accented letters. So each code
page is tried, and the one that spells the most believable names wins.
"""

import re
import unicodedata
from functools import cache
from itertools import pairwise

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
_LATIN_ALPHABETS = {
    "French": "àâçéèêëîïôœùûüÿ",
    "German": "äöüßé",
    "Spanish": "áéíñóúü",
    "Portuguese": "áàâãçéêíóôõú",
    "Italian and Catalan": "àçèéìíïòóùúü",
    "Danish and Norwegian": "æøåé",
    "Swedish and Finnish": "åäöéšž",
    "Icelandic": "áðéíóúýþæö",
    "Czech": "áčďéěíňóřšťúůýž",
    "Slovak": "áäčďéíĺľňóôŕšťúýž",
    "Polish": "ąćęłńóśźż",
    "Hungarian": "áéíóöőúüű",
    "Croatian and Slovene": "čćđšž",
    "Romanian": "ăâîşţ",
    "Turkish": "çğıöşüâî",
    "Lithuanian": "ąčęėįšųūž",
    "Latvian": "āčēģīķļņšūž",
    "Estonian": "äöõüšž",
}
# Letters that share their byte with another language's letter, and where each usually stands.
# In these patterns _ is the letter, V a vowel and C a consonant.
_USUAL_PLACES = {
    "æ": "C_C|^_C",
    "ć": "V_|_[aeiu]|ś_",
    "è": "C_(C|$)|^_(ve|ri)|i_C+e|u_$",
    "č": "V_|_V|^_[mr]|[rnl]_",
    "ê": "_(s$|n[ci]|m|t|l[eo]|a|$)",
    "ę": "_[bcdgkpstzśż]|_$",
    "ì": "_$",
    "ě": "[bdfmnptv]_",
    "ï": "[aeou]_",
    "ī": "C_C",
    "ñ": "V_V",
    "ń": "_(C|$)",
    "ò": "_$|C_[nrs]",
    "ň": "V_|_V",
    "ņ": "V_|_V",
    "õ": "_e|^[kmnprtv]?_[dhlmn]",
    "ő": "_(C|$)",
    "ø": "C_(C|y|$)|^_[a-z]|C_e$",
    "œ": "_[uil]",
    "ř": "V_|_V",
    "ù": "_$",
    "ů": "C_",
    "û": "[aeo]_|_[tl]",
    "ű": "C_",
    "ū": "C_C",
    "ã": "_[oe]|[^ct]_$",
    "ă": "_(C|$|u|i)",
    "â": "C_[mnt]|^_[mn]|_[rlc]",
    "à": "_$|_[nlrst]+([aeiou]|$)",
    "ā": "C_C",
    "ç": "_[aouãõ]|^_[eiıöü]|[eiln]_[eiı]|V_$",
    "ē": "C_C|^_C",
    "ë": "[aeiou]_",
    "ė": "C_",
    "î": "[aeo]_|^_[nl]",
    "ð": "[aeiouáéíóúöærg]_([aiu]r?$|[bfgjlmnrsvþ]|[aiu]n[ng]|$)",
    "đ": "^_V|V_V|[rn]_V",
    "ğ": "V_",
    "ý": "C_$|C_[a-z]{1,2}$|^[rstv]_[rk]|l_di",
    "ı": "C_|^_",
    "þ": "_[óor]",
    "ţ": "[aeiouăâlnr]_([aăe]|[iu][a-z]{0,2}$|$)|^_V",
    "ş": "V_|_V|^_t",
    "ļ": "V_|_V",
    "ď": "V_|_V",
}
_VOWEL = "[aeiouyáàâãäåăāąéèêëěēėęíîïīıóôõöőøúůüűūý]"
_CONSONANT = "[b-df-hj-np-tv-zçčćďđðğģķłľļñńňņřśšşťţźżžß]"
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
# Korean and Chinese share their bytes, but a name begins with one of a few surnames.
_SURNAMES = {
    "cp949": "김이박최정강조윤장임한오서신권황안송류전홍고문양손배백허유남심노하곽성차주우구민진나",
    "gbk": "王李张刘陈杨黄赵吴周徐孙马朱胡郭何高林罗郑梁谢宋唐许韩冯邓曹彭曾肖田董袁潘于蒋蔡余杜叶程",
    "cp950": "陳林黃張李王吳劉蔡楊許鄭謝洪郭邱曾廖賴徐周葉蘇莊呂江何蕭羅高",
}
_PLAIN_SYLLABLE = re.compile("[GNDRMBSJCKTPH]?(Y?(A|EO|O|U)|AE|Y?E|WA|WEO|OE|EU|YI|I)(G|N|L|M|B|NG)?")
_RUNS = re.compile(rb"[A-Za-z\x80-\xff](?:[A-Za-z\x80-\xff]|(?<=[\x80-\xff])[\x40-\x7e])*")
_WORDS = re.compile(r"[^\x00-\x40\x5b-\x60\x7b-\x7f\xa0\u3000‘’“”„«»–—…€]+")


def guess_code_page(sample: bytes) -> str:
    """The code page in which the words of `sample` that are not ASCII read best."""
    found = (run[:60] for run in _RUNS.findall(sample) if not run.isascii())
    runs = b" ".join(list(dict.fromkeys(found))[:300])
    return min(CODE_PAGES, key=lambda page: _oddness(runs, page))


def _oddness(runs: bytes, page: str) -> float:
    words = [word for word in _WORDS.findall(runs.decode(page, "replace")) if not word.isascii()]
    oddness = sum(_word_oddness(word, page) for word in words)
    # One language throughout is a little likelier than several.
    latin = [c for word in words for c in word.lower() if not c.isascii() and _script(c) == "LATIN"]
    oddness += 0.15 * min(sum(c not in alphabet for c in latin) for alphabet in _LATIN_ALPHABETS.values())
    return oddness + (0.0 if page == "cp1252" else 0.35 if page.startswith("cp125") else 0.7)


def _script(letter: str) -> str:
    return unicodedata.name(letter, "?").split()[0]


def _word_oddness(word: str, page: str) -> float:
    word = re.sub(r"(?<=^[A-Za-z])[ºª]$", "", word)
    foreign = [c for c in word if not c.isascii()]
    symbols = sum(unicodedata.category(c)[0] not in "LM" for c in foreign)
    if symbols:
        return 3.0 * symbols + len(foreign) / 2 + 3.0 * word.count("\ufffd")
    oddness = 2.0 * sum(a.islower() and b.isupper() and not (a + b).isascii() for a, b in pairwise(word))
    oddness += 1.0 * (word[:2].isupper() and word[2:].islower() and word[:2].isalpha() and word[1].isupper())
    scripts = {_script(c) for c in foreign}
    if scripts <= {"LATIN"}:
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
    accented = [c for c in lower if not c.isascii()]
    strangers = min(sum(c not in alphabet for c in accented) for alphabet in _LATIN_ALPHABETS.values())
    crowded = len(accented) if len(accented) == len(word) > 1 else len(re.findall(r"[^a-z]{4}", lower))
    misplaced = sum(
        not _usual_place(letter).search(f"{lower[:at]}_{lower[at + 1 :]}")
        for at, letter in enumerate(lower)
        if letter in _USUAL_PLACES
    )
    return 2.0 * strangers + crowded + misplaced


@cache
def _usual_place(letter: str) -> re.Pattern[str]:
    return re.compile(_USUAL_PLACES[letter].replace("V", _VOWEL).replace("C", _CONSONANT))


def _east_asian_oddness(word: str, page: str) -> float:
    first, last = _EVERYDAY[page]
    codes = [int.from_bytes(c.encode(page, "replace")) for c in word]
    rare = sum(
        not first <= code <= last or (page in ("gbk", "cp949") and code & 0xFF < 0xA1) for code in codes
    )
    is_a_name = 2 <= len(word) <= 4 and word[0] in _SURNAMES.get(page, "")
    return 2.0 * rare + sum(map(_syllable_oddness, word)) - 0.7 * is_a_name


def _syllable_oddness(letter: str) -> float:
    """Chinese read as Korean is full of doubled consonants, which Korean itself uses little."""
    if _script(letter) != "HANGUL":
        return 0.2
    return 0.15 if _PLAIN_SYLLABLE.fullmatch(unicodedata.name(letter).split()[-1]) else 0.5
