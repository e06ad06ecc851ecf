"""Celery. With no REDIS_URL the same tasks run in threads of `serve`."""

from hustings.settings.site import env

SWEEP_SECONDS = 2

CELERY_BROKER_URL = env.str("REDIS_URL", "")
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 2}
CELERY_BEAT_SCHEDULE = {
    "sweep": {"task": "elections.tasks.sweep", "schedule": SWEEP_SECONDS, "options": {"expires": 10}},
}
