"""Where this installation keeps its data, and the address at which people reach it."""

from pathlib import Path
from urllib.parse import urlsplit

import environ
import platformdirs
from django.core.exceptions import ImproperlyConfigured

env = environ.Env()

DATA_DIR = Path(env.str("HUSTINGS_DATA", "") or platformdirs.user_data_dir("hustings", appauthor=False))
DATA_DIR = DATA_DIR.expanduser().resolve()
DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)

# `serve` sets HUSTINGS_SERVED_AT to the address that it listens on.
SITE_URL = (env.str("HUSTINGS_URL", "") or env.str("HUSTINGS_SERVED_AT", "http://localhost:8000")).rstrip("/")
site = urlsplit(SITE_URL)
if site.scheme not in ("http", "https") or not site.hostname or site.path:
    raise ImproperlyConfigured(
        f'HUSTINGS_URL is "{SITE_URL}". Give an address with no path, such as https://vote.example.org.'
    )

DEBUG = False
USE_TZ = True
TIME_ZONE = "UTC"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
INSTALLED_APPS = [
    "desk",
    "results",
    "ballots",
    "voters",
    "elections",
    "accounts",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.contrib.humanize",
    "django.forms",
    "axes",
    "csp",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
