import uuid

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("elections", "0002_general_meetings"),
        ("voters", "0002_general_meetings"),
    ]

    operations = [
        migrations.CreateModel(
            name="Attendance",
            fields=[
                (
                    "member",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="attendance",
                        serialize=False,
                        to="voters.voter",
                    ),
                ),
                ("first_arrived_at", models.DateTimeField()),
                ("left_at", models.DateTimeField(null=True)),
                ("checked_out_by_team", models.BooleanField(default=False)),
            ],
        ),
        migrations.CreateModel(
            name="Item",
            fields=[
                (
                    "vote",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="item",
                        serialize=False,
                        to="elections.election",
                    ),
                ),
                ("position", models.PositiveSmallIntegerField()),
                (
                    "whole_roll",
                    models.BooleanField(default=False, verbose_name="Open to the whole roll, present or not"),
                ),
                ("is_runoff", models.BooleanField(default=False)),
                (
                    "replaces",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="replacements",
                        to="elections.election",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Room",
            fields=[
                (
                    "meeting",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="room",
                        serialize=False,
                        to="elections.election",
                    ),
                ),
                (
                    "self_check_in",
                    models.BooleanField(
                        default=True, verbose_name="Members can check in from their own phones"
                    ),
                ),
                (
                    "casting_vote",
                    models.BooleanField(default=False, verbose_name="The chair has a casting vote"),
                ),
                ("check_in_code", models.CharField(max_length=6)),
                ("screen_code", models.CharField(max_length=26, unique=True)),
                ("step", models.PositiveSmallIntegerField(default=0)),
                ("pulse", models.TextField()),
                ("revision", models.UUIDField(default=uuid.uuid4)),
                (
                    "showing",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="elections.election",
                    ),
                ),
            ],
        ),
    ]
