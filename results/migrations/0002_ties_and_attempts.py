import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("elections", "0002_general_meetings"),
        ("results", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="CountAttempts",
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
                ("begun", models.PositiveSmallIntegerField(default=0)),
            ],
        ),
        migrations.AddField(
            model_name="succession",
            name="passed_over",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AlterField(
            model_name="whatif",
            name="subject",
            field=models.CharField(blank=True, max_length=1000),
        ),
        migrations.CreateModel(
            name="Tie",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("facts", models.JSONField()),
                ("order", models.JSONField(blank=True, default=list)),
                ("note", models.CharField(blank=True, max_length=500, verbose_name="Note")),
                ("decided_at", models.DateTimeField(blank=True, null=True)),
                (
                    "contest",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="ties",
                        to="elections.contest",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
    ]
