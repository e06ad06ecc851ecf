"""The candidates of a contest whose cells hold their names."""

from collections.abc import Iterable

from counting.formats.contests import check_candidate_count
from counting.formats.text import fold, quote


class NamedCandidates:
    """Names in the order of their first mention. Spellings that differ only in case or spacing are one."""

    def __init__(self, mentions: Iterable[str], title: str) -> None:
        self.names: list[str] = []
        self.notices: list[str] = []
        self.index: dict[str, int] = {}
        plain: dict[str, int] = {}
        alike: dict[str, str] = {}
        for name in mentions:
            if name in self.index:
                continue
            position = self.index[name] = plain.setdefault(" ".join(name.casefold().split()), len(plain))
            if position < len(self.names):
                self.notices.append(f"{quote(name)} was read as {quote(self.names[position])}.")
                continue
            self.names.append(name)
            check_candidate_count(
                len(self.names), f"{quote(title)}, so far," if title else "The table, so far,"
            )
            if fold(name) and (twin := alike.setdefault(fold(name), name)) != name:
                self.notices.append(
                    f"{quote(twin)} and {quote(name)} were read as two candidates. "
                    "If they are one, spell them alike in the file."
                )
