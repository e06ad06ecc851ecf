from typing import Any

from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

MOST_SEATS = 200


def adopt_reopen_rule(apps: Apps, _schema_editor: object) -> None:
    """A draft takes the present rule for Re-open, unless that rule would refuse it. Others keep their own."""
    for contest in apps.get_model("elections", "Contest").objects.filter(election__state="draft"):
        in_group = contest.groups.filter(members__reopens_nominations=True).exists()
        if not in_group and contest.rules["options"].get("seats", 1) <= MOST_SEATS:
            contest.rules["format"] = 2
            contest.save(update_fields=["rules"])


def move_reminders(apps: Apps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    Reminder = apps.get_model("elections", "Reminder")
    elections: Any = apps.get_model("elections", "Election").objects  # as they were, with `remind_at`
    scheduled = elections.exclude(remind_at=None)
    Reminder.objects.bulk_create(
        Reminder(election_id=pk, at=at) for pk, at in scheduled.values_list("pk", "remind_at")
    )
    if schema_editor.connection.vendor == "postgresql":  # it alters no table that has checks pending
        schema_editor.connection.check_constraints()


class Migration(migrations.Migration):
    dependencies = [("elections", "0002_general_meetings")]

    operations = [
        migrations.RunPython(adopt_reopen_rule),
        migrations.RunPython(move_reminders),
        migrations.RemoveField(model_name="election", name="remind_at"),
    ]
