"""The flags of `hustings count` that are counting options, made from the engine's list of them."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import click

from counting import METHODS, OPTIONS, Option, OptionError

_GROUP = re.compile(
    r"(?P<name>.*?): *(?P<min>\d{1,9})? *(?:- *(?P<max>\d{1,9})?)? *:(?P<members>.*)", re.DOTALL
)
_GROUP_HELP = (
    'Reserve seats: "Students:2:Ann,Bo,Cy" elects at least 2 of them; write 1-2 for one or two, '
    "and 0-2 for at most two. Repeat it for more groups."
)
_MORE_HELP = {
    "withdrawn": ' Separate names with commas, or repeat the flag; "" overrides the file.',
    "tie_order": " Separate names with commas.",
    "majority": " Any fraction or percentage will do, such as 3/5 or 60%.",
    "of": " A number is the weight of all who could vote.",
    "recusal": " The mark is -1.",
}


def flag(name: str) -> str:
    return "--group" if name == "groups" else f"--{name.replace('_', '-')}"


def parameters() -> list[click.Option]:
    method = click.Option(
        ["--method"],
        type=click.Choice(list(METHODS), case_sensitive=False),
        metavar="METHOD",
        help=f"How to count: {', '.join(METHODS)}. Default: stv, or whichever suits the marks.",
    )
    return [method, *map(_parameter, OPTIONS.values())]


def _parameter(option: Option) -> click.Option:
    kinds: dict[str, dict[str, Any]] = {
        "flag": {"is_flag": True},
        "integer": {"type": int, "metavar": "N"},
        "number": {"type": float, "metavar": "X"},
        "choice": {"type": click.Choice(list(option.choices), case_sensitive=False)},
        "groups": {"multiple": True, "metavar": "NAME:SEATS:MEMBERS"},
        "name": {"metavar": "NAME"},
        "names": {"multiple": True, "metavar": "NAMES"},
        "seed": {"metavar": "TEXT"},
    }
    if option.also:
        kinds["choice"] = {"metavar": f"[{'|'.join(option.choices)}|{option.also.upper()}]"}
    text = _GROUP_HELP if option.kind == "groups" else option.help
    text += _MORE_HELP.get(option.name, "")
    if option.name == "seats":
        text += " Default: the file's, or 1."
    elif option.name == "unranked":
        text += " Default: the file's, or last."
    elif option.default:
        text += f" Default: {option.default}."
    for method in METHODS.values():
        if option.name in method.defaults:
            text += f" Under {method.name}, the default is {method.defaults[option.name]}."
    takers = [method.name for method in METHODS.values() if option.name in method.options]
    if 2 * len(takers) < len(METHODS):
        text += f" For {', '.join(takers)}."
    return click.Option([flag(option.name), option.name], default=None, help=text, **kinds[option.kind])


def counting_options(given: Mapping[str, Any], candidates: Sequence[str]) -> dict[str, Any]:
    """The arguments for `count`, from the flags that were given."""
    options = {name: value for name, value in given.items() if value is not None and value != ()}
    for name, value in options.items():
        kind = OPTIONS[name].kind if name in OPTIONS else None
        if kind == "groups":
            options[name] = [_group(text, candidates) for text in value]
        elif kind == "names":
            options[name] = [found for text in value for found in _names(text, candidates)]
        elif kind == "seed" and re.fullmatch(r"0|-?[1-9][0-9]{0,14}", value):
            options[name] = int(value)
        elif kind == "choice" and OPTIONS[name].also:
            is_number = OPTIONS[name].also == "number" and re.fullmatch(r"[0-9]+(\.[0-9]+)?", value)
            options[name] = float(value) if is_number else value.lower()
    return options


def as_flags(options: Mapping[str, Any]) -> str:
    return " ".join(
        flag(name) if value is True else f"{flag(name)} {value}" for name, value in options.items()
    )


def in_flag_terms(error: OptionError) -> str:
    """The engine's message, with the option as it is typed here."""
    if error.option not in OPTIONS:
        return str(error)
    return str(error).replace(f'"{error.option}"', flag(str(error.option)), 1)


def _group(text: str, candidates: Sequence[str]) -> dict[str, Any]:
    group = _GROUP.fullmatch(text)
    if not group or not (group["min"] or group["max"]):
        raise OptionError(f'--group "{text}" is not NAME:SEATS:MEMBERS, such as "Students:2:Ann,Bo,Cy".')
    limits = {key: int(group[key]) for key in ("min", "max") if group[key]}
    return {"name": group["name"].strip(), "members": _names(group["members"], candidates), **limits}


def _names(text: str, candidates: Sequence[str]) -> list[str]:
    """Split at commas, except those inside a candidate's name."""
    parts, names = text.split(","), []
    while parts:
        length = next((n for n in range(len(parts), 1, -1) if ",".join(parts[:n]).strip() in candidates), 1)
        names.append(",".join(parts[:length]).strip())
        del parts[:length]
    return [name for name in names if name]
