import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "hustings.settings")

app = Celery("hustings")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
# Celery's current app is per thread; tasks are queued from any of them.
app.set_default()
