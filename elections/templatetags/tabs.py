"""The links between the pages of one election, one meeting or the server."""

from django import template
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString

register = template.Library()


@register.simple_tag(takes_context=True)
def tab_link(context: template.Context, name: str, label: str, route: str, *arguments: object) -> SafeString:
    """Marked as the current page where the view gave `name` as its `tab` or, within a tab, its `section`."""
    current = SafeString(
        ' aria-current="page"' if name in (context.get("tab"), context.get("section")) else ""
    )
    return format_html('<a href="{}"{}>{}</a>', reverse(route, args=arguments), current, label)
