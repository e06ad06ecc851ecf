from importlib import import_module

import pytest
from django.apps import apps

from accounts.models import User
from tests.factories import UserFactory

migration = import_module("accounts.migrations.0003_first_administrator")


@pytest.mark.parametrize(("accounts", "promoted"), [(0, 0), (1, 1), (2, 0)])
def test_an_upgrade_promotes_nobody_unless_there_is_one_account(db, accounts, promoted):
    UserFactory.create_batch(accounts)

    migration.promote_the_only_account(apps, None)

    assert User.objects.filter(is_administrator=True).count() == promoted
