import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("elections", "0002_general_meetings"),
        ("voters", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Circular",
            fields=[
                (
                    "election",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="circular",
                        serialize=False,
                        to="elections.election",
                    ),
                ),
                (
                    "to",
                    models.CharField(
                        choices=[("everyone", "Everyone"), ("not_voted", "Those who have not voted")],
                        max_length=10,
                    ),
                ),
                ("subject", models.CharField(max_length=200, verbose_name="Subject")),
                ("text", models.TextField(max_length=5000, verbose_name="Message")),
                ("queued_at", models.DateTimeField(default=django.utils.timezone.now)),
            ],
        ),
        migrations.CreateModel(
            name="ProxyRequest",
            fields=[
                (
                    "principal",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="proxy_request",
                        serialize=False,
                        to="voters.voter",
                    ),
                ),
                ("typed", models.CharField(max_length=254)),
                ("declined", models.BooleanField(default=False)),
            ],
        ),
        migrations.AddField(
            model_name="mailpace",
            name="holds",
            field=models.PositiveIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="mailpace",
            name="refused_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="mailpace",
            name="slowed_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="mailpace",
            name="slowed_gap",
            field=models.FloatField(default=0),
        ),
        migrations.AddField(
            model_name="mailpace",
            name="suspects",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="voter",
            name="by_proxy",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="voter",
            name="has_vote",
            field=models.BooleanField(default=True),
        ),
        migrations.AddField(
            model_name="voter",
            name="holder",
            field=models.ForeignKey(
                blank=True,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="principals",
                to="voters.voter",
            ),
        ),
        migrations.AddField(
            model_name="voter",
            name="member_id",
            field=models.UUIDField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="voter",
            name="sections",
            field=models.TextField(blank=True, default=""),
        ),
        migrations.AlterField(
            model_name="mail",
            name="kind",
            field=models.CharField(
                choices=[
                    ("invitation", "Invitation"),
                    ("reminder", "Reminder"),
                    ("result", "Result"),
                    ("cancellation", "Cancellation"),
                    ("lost_link", "New link"),
                    ("confirmation", "Confirmation"),
                    ("withdrawal", "Withdrawal"),
                    ("message", "Message"),
                    ("proxy", "Proxy"),
                    ("call", "Call for nominations"),
                    ("nomination", "Nomination"),
                    ("deadline", "New deadline"),
                ],
                max_length=12,
            ),
        ),
        migrations.AddIndex(
            model_name="voter",
            index=models.Index(
                condition=models.Q(("weight", 1), _negated=True), fields=["election"], name="weighted_voters"
            ),
        ),
        migrations.AddIndex(
            model_name="voter",
            index=models.Index(
                condition=models.Q(("holder__isnull", False)), fields=["holder"], name="proxies_held"
            ),
        ),
        migrations.AddField(
            model_name="proxyrequest",
            name="holder",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="requests_to_hold",
                to="voters.voter",
            ),
        ),
    ]
