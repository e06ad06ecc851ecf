"""Middleware, templates, static files and languages."""

import hashlib
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

package = Path(__file__).resolve().parents[1]
# A checkout keeps templates, static files, translations and docs beside the package; a wheel, inside it.
assets = package if (package / "templates").is_dir() else package.parent


def _static_fingerprint() -> str:
    """Changes with any static file, so browsers may keep them all for ever."""
    digest = hashlib.sha256(f"{version('plotly')} {version('drf-spectacular-sidecar')}".encode())
    for path in sorted((assets / "static").rglob("*.*")):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:10]


def _plotly_folder() -> Path:
    # Importing plotly would cost every process its start-up time and memory.
    spec = find_spec("plotly")
    assert spec and spec.origin
    return Path(spec.origin).parent / "package_data"


ROOT_URLCONF = "hustings.urls"
MIDDLEWARE = [
    "hustings.middleware.assume_https",
    "hustings.manual.help_link.note_request",
    "django.middleware.security.SecurityMiddleware",
    "django.middleware.gzip.GZipMiddleware",
    "csp.middleware.CSPMiddleware",
    "desk.api.middleware.json_errors",
    "hustings.middleware.limit_body",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "hustings.maintenance.refuse_while_on_hold",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "hustings.middleware.voting_needs_no_session",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "axes.middleware.AxesMiddleware",
]
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [assets / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "ballots.templatetags.memoised",
                "hustings.manual.help_link",
            ],
        },
    }
]
FORM_RENDERER = "hustings.form_renderer.FormRenderer"
MANUAL_DIR = assets / "docs"

STATIC_URL = f"/static/{_static_fingerprint()}/"
STATICFILES_DIRS = [assets / "static", ("plotly", _plotly_folder())]
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 365 * 24 * 3600

LANGUAGE_CODE = "en-gb"
LANGUAGES = [("en-gb", "English"), ("fr", "Français"), ("de", "Deutsch"), ("es", "Español")]
LOCALE_PATHS = [assets / "locale"]
