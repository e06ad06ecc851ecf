"""Celery. With no REDIS_URL the same tasks run in threads of `serve`."""

from django.core.exceptions import ImproperlyConfigured

from hustings.settings.site import env

SWEEP_SECONDS = 2

CELERY_BROKER_URL = env.str("REDIS_URL", "")
if CELERY_BROKER_URL and not CELERY_BROKER_URL.startswith(("redis://", "rediss://")):
    raise ImproperlyConfigured(
        "REDIS_URL must look like redis://HOST:6379/0. Leave it unset to run without Redis."
    )
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_REDIRECT_STDOUTS = False
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = False
# The usual scheduler keeps a file in the current folder. There is nothing to remember.
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_TRANSPORT_OPTIONS = {
    "socket_connect_timeout": 2,
    "socket_timeout": 10,
    "socket_keepalive": True,
}
CELERY_BEAT_SCHEDULE = {
    "sweep": {"task": "elections.tasks.sweep", "schedule": SWEEP_SECONDS, "options": {"expires": 10}},
}
