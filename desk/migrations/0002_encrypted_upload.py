from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("desk", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="pendingupload",
            name="encrypted_file",
            field=models.BinaryField(null=True),
        ),
        migrations.AddField(
            model_name="pendingupload",
            name="encrypted_reading",
            field=models.BinaryField(null=True),
        ),
    ]
