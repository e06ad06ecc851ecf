"""What the commands that need the database do first."""

import os

import click


def load_django() -> None:
    import django
    from django.core.exceptions import ImproperlyConfigured

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "hustings.settings")
    try:
        django.setup()
    except (ImproperlyConfigured, OSError) as error:
        raise click.ClickException(str(error)) from None


def open_database() -> None:
    """Load Django and bring the database up to date."""
    load_django()
    from django.core.management import call_command

    call_command("migrate", verbosity=0)
