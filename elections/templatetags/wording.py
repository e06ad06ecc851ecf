"""`{{ "Elected"|worded:contest }}`: a translated message, in the words of its contest."""

from django import template

from counting.wording.chosen import Worded, choosing
from counting.wording.language import gettext

register = template.Library()


@register.filter
def worded(message: str, contest: Worded) -> str:
    with choosing(contest.says_chosen):
        return gettext(message)
