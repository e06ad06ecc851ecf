"""Typing a key from a slip."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from accounts.client_address import client_address
from ballots.casting import WrongKey, standing_of
from ballots.context import render_page
from ballots.decorators import voter_page
from voters import keys
from voters.keys import WRONG_KEYS, Key


@voter_page
def type_key(request: HttpRequest) -> HttpResponse:
    if request.method != "POST":
        return render_page("key", {})
    typed = request.POST.get("key", "").strip()[:300]
    key = Key.pasted(typed)
    try:
        standing_of(key)
    except WrongKey:
        allowed = WRONG_KEYS.allows(client_address(request))
        context = {"typed": typed, "problem": what_is_wrong(key) if allowed else too_many_wrong_keys()}
        return render_page("key", context, 400 if allowed else 429)
    return redirect("ballots:ballot", key.text)


def wrong_link(request: HttpRequest) -> HttpResponse:
    if WRONG_KEYS.allows(client_address(request)):
        return render_page("key", {"wrong_link": True}, 404)
    return render_page("key", {"wrong_link": True, "problem": too_many_wrong_keys()}, 429)


def what_is_wrong(key: Key) -> str:
    if len(key.text) == keys.KEY_LENGTH:
        return _("This key is not recognised. Check each character against your slip.")
    message = _("A key has %(expected)d letters and digits. You typed %(found)d.")
    return message % {"expected": keys.KEY_LENGTH, "found": len(key.text)}


def too_many_wrong_keys() -> str:
    return _("Too many wrong keys have been tried from this network. The right key still works.")
