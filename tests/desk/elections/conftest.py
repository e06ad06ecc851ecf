import pytest

from elections.models import Membership, Role
from tests.factories import UserFactory


@pytest.fixture
def as_observer(client, db):
    """Call it with an election for a client that is signed in as its observer."""

    def sign_in(election):
        user = UserFactory()
        Membership.objects.create(election=election, user=user, role=Role.OBSERVER)
        client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
        return client

    return sign_in
