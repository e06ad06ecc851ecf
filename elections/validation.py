"""Holds a row to its model's limits before it is stored, whichever door it came in by."""

import math
import re
from datetime import datetime

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from elections.exceptions import Refused

# PostgreSQL cannot store the first, nor UTF-8 the others.
UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


def one_line(text: str) -> str:
    return " ".join(text.split())


def year_fault(moment: datetime) -> str | None:
    return None if 2000 <= moment.year < 3000 else _("Check the year.")


def _fault(field: models.Field, value: object, row: models.Model) -> str | None:
    if isinstance(value, str):
        if UNSTORABLE.search(value):
            return _("This holds a character that is not text.")
        if field.max_length and len(value) > field.max_length:
            return _("The limit is %(limit)d characters, and this has %(length)d.") % {
                "limit": field.max_length,
                "length": len(value),
            }
    if isinstance(value, float) and not math.isfinite(value):
        return _("Enter a number.")
    if isinstance(value, datetime) and (fault := year_fault(value)):
        return fault
    if field.blank and value in field.empty_values:
        return None
    try:
        field.clean(value, row)
    except ValidationError as error:
        return " ".join(error.messages)
    return None


def validate(row: models.Model, *, field: str | None = None, place: str = "") -> None:
    """Refuse the first bad value. `field` and `place` say where the row came from, if not its own form."""
    for each in row._meta.fields:
        if not each.is_relation and (fault := _fault(each, getattr(row, each.attname), row)):
            label = f"{place}, {str(each.verbose_name).lower()}" if place else capfirst(each.verbose_name)
            raise Refused(f"{label}: {fault}", field=field or each.name)
