from django import template

from desk.elections.contests.summary import summary
from elections.models import Contest

register = template.Library()


@register.filter
def group_rules(contest: Contest) -> list[tuple[str, str]]:
    """The name and the rule of each group that has reserved or limited seats."""
    return summary(contest).groups
