"""What django-axes asks of us: who is signing in, and what to tell them when they are locked out."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from accounts.models import account_address


def attempted_address(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    given = credentials or request.POST
    return account_address(given.get("username") or given.get("email"))


def too_many_attempts(request: HttpRequest, *_from_axes: Any) -> HttpResponse:
    response = render(request, "accounts/too_many.html", status=429)
    response["Retry-After"] = int(settings.AXES_COOLOFF_TIME.total_seconds())
    return response
