import uuid

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("elections", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Announcement",
            fields=[
                (
                    "election",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="announcement",
                        serialize=False,
                        to="elections.election",
                    ),
                ),
                ("content", models.JSONField()),
            ],
        ),
        migrations.CreateModel(
            name="MailPace",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("next_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Voter",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("position", models.PositiveIntegerField(default=0)),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="Name")),
                ("email", models.CharField(blank=True, max_length=254, verbose_name="Email address")),
                ("weight", models.FloatField(default=1, verbose_name="Weight")),
                ("voted", models.BooleanField(default=False)),
                ("on_paper", models.BooleanField(default=False)),
                (
                    "election",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="voters",
                        to="elections.election",
                    ),
                ),
            ],
            options={
                "ordering": ["position", "id"],
            },
        ),
        migrations.CreateModel(
            name="Mail",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("invitation", "Invitation"),
                            ("reminder", "Reminder"),
                            ("result", "Result"),
                            ("cancellation", "Cancellation"),
                            ("lost_link", "New link"),
                            ("confirmation", "Confirmation"),
                        ],
                        max_length=12,
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[("waiting", "Waiting"), ("sent", "Sent"), ("failed", "Failed")],
                        db_default="waiting",
                        max_length=7,
                    ),
                ),
                ("turn", models.PositiveIntegerField()),
                ("retry_at", models.DateTimeField(null=True)),
                ("problem", models.CharField(db_default="", max_length=400)),
                ("deferrals", models.PositiveIntegerField(db_default=0)),
                ("outages", models.PositiveIntegerField(db_default=0)),
                (
                    "election",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="mail",
                        to="elections.election",
                    ),
                ),
                (
                    "voter",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="mail",
                        to="voters.voter",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="FormerIdentity",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=200)),
                ("email", models.CharField(blank=True, max_length=254)),
                (
                    "voter",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="former_identities",
                        to="voters.voter",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="VotingKey",
            fields=[
                ("lookup", models.CharField(max_length=64, primary_key=True, serialize=False)),
                (
                    "voter",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="keys", to="voters.voter"
                    ),
                ),
            ],
        ),
        migrations.AddIndex(
            model_name="voter",
            index=models.Index(fields=["election", "position"], name="roll_order"),
        ),
        migrations.AddConstraint(
            model_name="voter",
            constraint=models.CheckConstraint(
                condition=models.Q(("weight__gt", 0)), name="weight_above_zero"
            ),
        ),
        migrations.AddConstraint(
            model_name="voter",
            constraint=models.CheckConstraint(
                condition=models.Q(("on_paper", False), ("voted", True), _connector="OR"),
                name="paper_is_a_vote",
            ),
        ),
        migrations.AddIndex(
            model_name="mail",
            index=models.Index(fields=["state", "turn", "id"], name="mail_queue"),
        ),
        migrations.AddIndex(
            model_name="mail",
            index=models.Index(fields=["election", "kind", "state"], name="mail_of_election"),
        ),
        migrations.AddConstraint(
            model_name="mail",
            constraint=models.UniqueConstraint(fields=("voter", "kind"), name="one_mail_of_a_kind"),
        ),
    ]
