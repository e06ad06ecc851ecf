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
    ]
