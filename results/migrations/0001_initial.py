import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("elections", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Bundle",
            fields=[
                (
                    "election",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="bundle",
                        serialize=False,
                        to="elections.election",
                    ),
                ),
                ("archive", models.BinaryField()),
            ],
        ),
        migrations.CreateModel(
            name="ContestResult",
            fields=[
                (
                    "contest",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="result",
                        serialize=False,
                        to="elections.contest",
                    ),
                ),
                ("outcome", models.JSONField()),
                ("detail", models.JSONField()),
            ],
        ),
        migrations.CreateModel(
            name="CountFailure",
            fields=[
                (
                    "election",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="count_failure",
                        serialize=False,
                        to="elections.election",
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("reason", models.TextField()),
            ],
        ),
        migrations.CreateModel(
            name="ElectionResult",
            fields=[
                (
                    "election",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="result",
                        serialize=False,
                        to="elections.election",
                    ),
                ),
                ("counted_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("engine", models.CharField(max_length=40)),
                ("summary", models.JSONField()),
                ("manifest_hash", models.CharField(max_length=64)),
            ],
        ),
    ]
