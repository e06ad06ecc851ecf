import uuid

import django.core.serializers.json
import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("elections", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Logo",
            fields=[
                (
                    "election",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="elections.election",
                    ),
                ),
                ("version", models.CharField(db_index=True, max_length=16)),
                ("png", models.BinaryField()),
            ],
        ),
        migrations.CreateModel(
            name="OpeningRecord",
            fields=[
                (
                    "election",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="elections.election",
                    ),
                ),
                ("text", models.TextField()),
            ],
        ),
        migrations.AddField(
            model_name="contest",
            name="if_unopposed",
            field=models.CharField(
                choices=[
                    ("declare", "Declare them elected, without a vote"),
                    ("vote", "Hold the vote all the same"),
                ],
                default="vote",
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="contest",
            name="on_tie",
            field=models.CharField(
                choices=[
                    ("lot", "Draw a lot"),
                    ("decide", "Wait for a casting vote, a coin or a second ballot"),
                ],
                default="lot",
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="contest",
            name="papers",
            field=models.PositiveIntegerField(blank=True, editable=False, null=True),
        ),
        migrations.AddField(
            model_name="contest",
            name="quorum_percent",
            field=models.FloatField(
                blank=True,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(100),
                ],
                verbose_name="Turnout quorum (%)",
            ),
        ),
        migrations.AddField(
            model_name="contest",
            name="quorum_voters",
            field=models.PositiveIntegerField(
                blank=True,
                null=True,
                validators=[django.core.validators.MaxValueValidator(1000000)],
                verbose_name="Turnout quorum (voters)",
            ),
        ),
        migrations.AddField(
            model_name="contest",
            name="sealed_min_preferences",
            field=models.PositiveSmallIntegerField(editable=False, null=True),
        ),
        migrations.AddField(
            model_name="contest",
            name="sections",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="contest",
            name="supporters_needed",
            field=models.PositiveSmallIntegerField(
                default=0,
                validators=[django.core.validators.MaxValueValidator(1000)],
                verbose_name="Supporters needed",
            ),
        ),
        migrations.AddField(
            model_name="contest",
            name="takes_nominations",
            field=models.BooleanField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="contest",
            name="wording",
            field=models.CharField(
                choices=[
                    ("elected", "Candidates are elected to seats"),
                    ("chosen", "Options are chosen for places"),
                ],
                default="elected",
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="election",
            name="contests_hash",
            field=models.CharField(blank=True, max_length=64),
        ),
        migrations.AddField(
            model_name="election",
            name="has_sections",
            field=models.BooleanField(default=False, editable=False),
        ),
        migrations.AddField(
            model_name="election",
            name="invites_early",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="election",
            name="is_meeting",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="election",
            name="language",
            field=models.CharField(
                choices=[("en", "English"), ("de", "Deutsch"), ("es", "Español"), ("fr", "Français")],
                default="en",
                max_length=8,
                verbose_name="Language",
            ),
        ),
        migrations.AddField(
            model_name="election",
            name="logo_version",
            field=models.CharField(blank=True, max_length=16),
        ),
        migrations.AddField(
            model_name="election",
            name="max_proxies",
            field=models.PositiveSmallIntegerField(
                default=0,
                validators=[django.core.validators.MaxValueValidator(1000)],
                verbose_name="Most proxies that one person may hold",
            ),
        ),
        migrations.AddField(
            model_name="election",
            name="meeting",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="votes",
                to="elections.election",
            ),
        ),
        migrations.AddField(
            model_name="election",
            name="meeting_facts",
            field=models.JSONField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="election",
            name="organisation",
            field=models.CharField(blank=True, max_length=100, verbose_name="Organisation"),
        ),
        migrations.AddField(
            model_name="election",
            name="proxies_in_quorum",
            field=models.BooleanField(default=True, verbose_name="Proxies count towards the quorum"),
        ),
        migrations.AddField(
            model_name="election",
            name="publish_comparisons",
            field=models.BooleanField(
                default=False, verbose_name="Publish who would have won under other rules"
            ),
        ),
        migrations.AddField(
            model_name="election",
            name="quorum_by_weight",
            field=models.BooleanField(default=False, verbose_name="The quorum's percentage is of the weight"),
        ),
        migrations.AddField(
            model_name="election",
            name="quorum_voters",
            field=models.PositiveIntegerField(
                blank=True,
                null=True,
                validators=[django.core.validators.MaxValueValidator(1000000)],
                verbose_name="Turnout quorum (voters)",
            ),
        ),
        migrations.AddField(
            model_name="election",
            name="revision",
            field=models.UUIDField(editable=False, null=True),
        ),
        migrations.AddField(
            model_name="election",
            name="roll_has_sections",
            field=models.BooleanField(default=False, editable=False),
        ),
        migrations.AddField(
            model_name="election",
            name="unopposed",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="logentry",
            name="data",
            field=models.JSONField(encoder=django.core.serializers.json.DjangoJSONEncoder, null=True),
        ),
        migrations.AddField(
            model_name="pendingpurge",
            name="since",
            field=models.DateTimeField(default=django.utils.timezone.now),
        ),
        migrations.AlterField(
            model_name="election",
            name="reply_to",
            field=models.EmailField(blank=True, max_length=254, verbose_name="Contact address"),
        ),
        migrations.CreateModel(
            name="Reminder",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(db_index=True)),
                (
                    "election",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="elections.election"
                    ),
                ),
            ],
            options={
                "ordering": ["at"],
            },
        ),
        migrations.CreateModel(
            name="Document",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("name", models.CharField(max_length=100)),
                ("size", models.PositiveIntegerField()),
                ("sha256", models.CharField(max_length=64)),
                ("pdf", models.BinaryField()),
                (
                    "contest",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="elections.contest",
                    ),
                ),
                (
                    "election",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="documents",
                        to="elections.election",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("contest", None)),
                        fields=("election",),
                        name="one_document_an_introduction",
                    )
                ],
            },
        ),
    ]
