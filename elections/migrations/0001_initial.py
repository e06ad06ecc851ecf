import uuid

import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import elections.models.election


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Candidate",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("position", models.PositiveSmallIntegerField()),
                ("name", models.CharField(max_length=200, verbose_name="Name")),
                ("lot_name", models.CharField(max_length=200)),
                ("statement", models.TextField(blank=True, max_length=10000, verbose_name="Statement")),
                ("photo_version", models.CharField(blank=True, max_length=16)),
                ("withdrawn", models.BooleanField(default=False)),
                ("reopens_nominations", models.BooleanField(default=False)),
            ],
            options={
                "ordering": ["position"],
            },
        ),
        migrations.CreateModel(
            name="Contest",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("position", models.PositiveSmallIntegerField()),
                ("title", models.CharField(max_length=200, verbose_name="Title")),
                (
                    "description",
                    models.TextField(blank=True, max_length=5000, verbose_name="Explanation for voters"),
                ),
                ("rules", models.JSONField()),
                (
                    "candidate_order",
                    models.CharField(
                        choices=[
                            ("given", "As I listed them"),
                            ("alphabetical", "Alphabetical"),
                            ("shuffled", "Shuffled for each voter"),
                        ],
                        default="given",
                        max_length=12,
                    ),
                ),
                (
                    "exclude_winners",
                    models.BooleanField(
                        default=False, verbose_name="Leave out the winners of earlier contests"
                    ),
                ),
            ],
            options={
                "ordering": ["position"],
            },
        ),
        migrations.CreateModel(
            name="Election",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("title", models.CharField(max_length=200, verbose_name="Title")),
                (
                    "description",
                    models.TextField(blank=True, max_length=5000, verbose_name="Introduction for voters"),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("open", "Open"),
                            ("closed", "Closed"),
                            ("counted", "Counted"),
                            ("cancelled", "Cancelled"),
                        ],
                        db_index=True,
                        default="draft",
                        max_length=10,
                    ),
                ),
                (
                    "electorate",
                    models.CharField(
                        choices=[
                            ("roll", "The people on a roll"),
                            ("open_link", "Anyone with the open link"),
                            ("file", "An uploaded file of ballots"),
                        ],
                        default="roll",
                        max_length=10,
                    ),
                ),
                (
                    "allow_changes",
                    models.BooleanField(
                        default=False, verbose_name="Voters can change their vote until the close"
                    ),
                ),
                (
                    "quorum_percent",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="Turnout quorum (%)",
                    ),
                ),
                (
                    "time_zone",
                    models.CharField(
                        default="UTC",
                        max_length=64,
                        validators=[elections.models.election.validate_time_zone],
                        verbose_name="Time zone",
                    ),
                ),
                ("opens_at", models.DateTimeField(blank=True, null=True, verbose_name="Voting opens")),
                ("closes_at", models.DateTimeField(blank=True, null=True, verbose_name="Voting closes")),
                ("remind_at", models.DateTimeField(blank=True, null=True, verbose_name="Send a reminder")),
                ("schedule_problem", models.TextField(blank=True)),
                ("send_email", models.BooleanField(default=True, verbose_name="Email the voters")),
                ("email_message", models.TextField(blank=True, max_length=5000, verbose_name="Your message")),
                ("reply_to", models.EmailField(blank=True, max_length=254, verbose_name="Reply address")),
                (
                    "audience",
                    models.CharField(
                        choices=[("voters", "Voters"), ("public", "Anyone with the link")],
                        default="public",
                        max_length=10,
                    ),
                ),
                (
                    "publish_on_close",
                    models.BooleanField(
                        default=False, verbose_name="Publish the result as soon as it is counted"
                    ),
                ),
                (
                    "publish_detail",
                    models.BooleanField(default=True, verbose_name="Publish the preference charts too"),
                ),
                ("publish_ballots", models.BooleanField(default=False, verbose_name="Publish the ballots")),
                ("seed", models.CharField(blank=True, max_length=200)),
                ("open_code", models.CharField(blank=True, db_index=True, max_length=12)),
                ("open_secret", models.CharField(blank=True, max_length=64)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("opened_at", models.DateTimeField(blank=True, null=True)),
                ("closed_at", models.DateTimeField(blank=True, null=True)),
                ("sealed_at", models.DateTimeField(blank=True, null=True)),
                ("published_at", models.DateTimeField(blank=True, null=True)),
                ("erased_at", models.DateTimeField(blank=True, null=True)),
                ("restored_from", models.DateTimeField(blank=True, null=True)),
                ("cancel_reason", models.TextField(blank=True, max_length=2000)),
                ("papers", models.PositiveIntegerField(blank=True, null=True)),
            ],
            options={
                "ordering": ["-created_at"],
            },
        ),
        migrations.CreateModel(
            name="Heartbeat",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="PendingPurge",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Photo",
            fields=[
                (
                    "candidate",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="photo",
                        serialize=False,
                        to="elections.candidate",
                    ),
                ),
                ("jpeg", models.BinaryField()),
            ],
        ),
        migrations.AddField(
            model_name="candidate",
            name="contest",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="candidates", to="elections.contest"
            ),
        ),
        migrations.AddField(
            model_name="contest",
            name="election",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="contests", to="elections.election"
            ),
        ),
        migrations.CreateModel(
            name="Group",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("position", models.PositiveSmallIntegerField()),
                ("name", models.CharField(max_length=200, verbose_name="Name")),
                ("minimum", models.PositiveSmallIntegerField(default=0)),
                ("maximum", models.PositiveSmallIntegerField(blank=True, null=True)),
                (
                    "contest",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="groups",
                        to="elections.contest",
                    ),
                ),
                ("members", models.ManyToManyField(related_name="groups", to="elections.candidate")),
            ],
            options={
                "ordering": ["position"],
            },
        ),
        migrations.CreateModel(
            name="LogEntry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("actor", models.CharField(blank=True, max_length=460)),
                ("action", models.CharField(max_length=40)),
                ("text", models.TextField()),
                (
                    "election",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="log",
                        to="elections.election",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="TeamInvitation",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("email", models.EmailField(max_length=254, verbose_name="Email address")),
                (
                    "role",
                    models.CharField(
                        choices=[("owner", "Owner"), ("organiser", "Organiser"), ("observer", "Observer")],
                        max_length=10,
                    ),
                ),
                ("token_hash", models.CharField(max_length=64, unique=True)),
                ("expires_at", models.DateTimeField()),
                (
                    "election",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="invitations",
                        to="elections.election",
                    ),
                ),
                (
                    "invited_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Membership",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                (
                    "role",
                    models.CharField(
                        choices=[("owner", "Owner"), ("organiser", "Organiser"), ("observer", "Observer")],
                        max_length=10,
                    ),
                ),
                (
                    "election",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="memberships",
                        to="elections.election",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="memberships",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("election", "user"), name="one_role_each")],
            },
        ),
    ]
