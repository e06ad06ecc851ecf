from django.apps.registry import Apps
from django.db import migrations


def promote_the_only_account(apps: Apps, _schema_editor: object) -> None:
    """Among several accounts, nothing says whose server it is."""
    users = apps.get_model("accounts", "User").objects.all()
    if users.count() == 1:
        users.update(is_administrator=True)


class Migration(migrations.Migration):
    dependencies = [("accounts", "0002_administration")]

    operations = [migrations.RunPython(promote_the_only_account, migrations.RunPython.noop)]
