"""The languages on offer, each under its own name. Django's tag would translate "English"."""

from django import template
from django.conf import settings

register = template.Library()


@register.simple_tag
def offered_languages() -> list[tuple[str, str]]:
    return list(settings.LANGUAGES)
