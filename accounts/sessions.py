from django.contrib.auth import login
from django.http import HttpRequest

from accounts.models import User


def start(request: HttpRequest, user: User) -> None:
    """Sign in someone who has just chosen their password."""
    login(request, user, backend="django.contrib.auth.backends.ModelBackend")


def signed_in_user(request: HttpRequest) -> User:
    """The user of a view that requires signing in."""
    assert isinstance(request.user, User)
    return request.user
