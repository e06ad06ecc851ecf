"""Numbers and ordinals as people write them."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from counting.formats.text import fold

_PLAIN = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d{1,3})?")
_COMMA = re.compile(r"[+-]?\d*,\d+([eE][+-]?\d{1,3})?")
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[1-9]\d{0,2}(?P<group>[,. '’])\d{3}((?P=group)\d{3})*((?!(?P=group))[.,]\d+)?")

_ORDINAL_WORDS = (
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth "
    "fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth",
    "erste/erster/erstes/erstwunsch/erstwahl zweite/zweiter/zweites/zweitwunsch/zweitwahl "
    "dritte/dritter/drittes/drittwunsch/drittwahl vierte/vierter fünfte/fünfter sechste/sechster "
    "siebte/siebter achte/achter neunte/neunter zehnte/zehnter",
    "premier/première deuxième/seconde troisième quatrième cinquième sixième septième "
    "huitième neuvième dixième",
    "primero/primera/primer segundo/segunda tercero/tercera/tercer cuarto/cuarta quinto/quinta sexto/sexta "
    "séptimo/séptima octavo/octava noveno/novena décimo/décima",
    "primeiro/primeira segundo terceiro/terceira quarto/quarta quinto sexto sétimo/sétima "
    "oitavo/oitava nono/nona",
    "primo/prima secondo/seconda terzo/terza quarto quinto sesto/sesta settimo/settima ottavo/ottava",
    "eerste tweede derde vierde vijfde zesde zevende achtste negende tiende",
    "första/første andra/anden/andre tredje fjärde/fjerde femte sjätte/sjette",
    "pierwszy/pierwsza drugi/druga trzeci/trzecia czwarty/czwarta piąty/piąta szósty/szósta",
    "první druhý/druhá třetí čtvrtý/čtvrtá pátý/pátá šestý/šestá",
    "первый/первое второй/второе третий/третье четвёртый/четвёртое пятый/пятое шестой/шестое",
    "第一 第二 第三 第四 第五 第六 第七 第八 第九 第十",
)
ORDINALS = {
    fold(word): place
    for language in _ORDINAL_WORDS
    for place, forms in enumerate(language.split(), 1)
    for word in forms.split("/")
}
_SUFFIX = r"(?:st|nd|rd|th|ère|ere|ème|eme|ste|nde?|er|re|de|te|ro|ra|do|da|to|ta|:[ae]|-?[йея]|[eoaºª°ᵉ])"
_TOKEN = re.compile(
    rf"(?<!\d)(\d{{1,3}})(?!\d)(?:\.?{_SUFFIX}(?![^\W\d]))?|第[一二三四五六七八九十]|[^\W\d_]+", re.I
)


def ordinals_in(text: str) -> Iterator[tuple[str, int, str]]:
    """Each number or ordinal word in the text: what stands before it, its value, and what follows."""
    for token in _TOKEN.finditer(text):
        place = int(token[1]) if token[1] else ORDINALS.get(fold(token[0]))
        if place is not None:
            yield text[: token.start()], place, text[token.end() :]


def decimal_sign(texts: Iterable[str], separator: str = "") -> str:
    """The decimal sign that a column's numbers show, or "" where "1,250" could be read either way."""
    signs = set()
    for text in texts:
        if _EITHER.fullmatch(text):
            continue
        if grouped := _GROUPED.fullmatch(text):
            signs.add({",": ".", ".": ","}.get(grouped["group"], ""))
        elif _COMMA.fullmatch(text):
            signs.add(",")
        elif "." in text and _PLAIN.fullmatch(text):
            signs.add(".")
    signs.discard("")
    if len(signs) == 1:
        return signs.pop()
    # Files have semicolons where the comma is the decimal sign, so there a point is in doubt too.
    return "" if signs or separator == ";" else "point unless comma"


def is_ambiguous(text: str, sign: str) -> bool:
    return bool(_EITHER.fullmatch(text)) and sign not in (".", ",") and (not sign or "," in text)


def read_number(text: str, sign: str = ".") -> float | None:
    """The number, or None. `sign` settles whether "1,250" is above or below two."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("−", "-")
    if _EITHER.fullmatch(text):
        grouping = "." if sign == "," else ","
        return float(text.replace(grouping, "").replace(",", "."))
    if _PLAIN.fullmatch(text) or _COMMA.fullmatch(text):
        return float(text.replace(",", "."))
    if grouped := _GROUPED.fullmatch(text):
        return float(text.replace(grouped["group"], "").replace(",", "."))
    return None


def write_number(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return str(int(value)) if float(value).is_integer() and abs(value) < 1e15 else repr(float(value))
