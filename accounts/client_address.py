"""Which address a request came from, for throttling."""

import re
from ipaddress import IPv4Address, IPv6Network, ip_address

from django.conf import settings
from django.http import HttpRequest

_WITH_PORT = re.compile(r"\[(.+)\](?::\d+)?|([\d.]+):\d+")


def client_address(request: HttpRequest) -> str:
    """X-Forwarded-For counts only as far back as the operator has said there are proxies."""
    forwarded = request.META.get("HTTP_X_FORWARDED_FOR", "").split(",")
    proxies = settings.TRUSTED_PROXIES
    if 0 < proxies <= len(forwarded) and (address := _subscriber(forwarded[-proxies].strip())):
        return address
    return _subscriber(request.META.get("REMOTE_ADDR", ""))


def _subscriber(text: str) -> str:
    """Empty unless it is an address. One IPv6 subscriber has a whole /64, so that counts as one."""
    if match := _WITH_PORT.fullmatch(text):
        text = match[1] or match[2]
    try:
        address = ip_address(text)
    except ValueError:
        return ""
    if isinstance(address, IPv4Address):
        return str(address)
    return str(address.ipv4_mapped or IPv6Network((int(address), 64), strict=False).network_address)
