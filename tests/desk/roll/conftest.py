import pytest
from django.urls import reverse

from tests.smtp import smtp  # noqa: F401


@pytest.fixture
def visit(owner_client):
    """Call it with a route's name and arguments, and perhaps `post`. Redirects are followed."""

    def request(name, *rows, post=None, **query):
        url = reverse(f"roll:{name}", args=[getattr(row, "pk", row) for row in rows])
        if post is None:
            return owner_client.get(url, query, follow=True)
        return owner_client.post(url, post, follow=True)

    return request
