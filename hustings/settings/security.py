"""The secret key, allowed hosts, cookies, the content security policy and logging."""

import contextlib
import os
import secrets
import tempfile

from hustings.settings.site import DATA_DIR, SITE_URL, env, site


def _stored_secret_key() -> str:
    path = DATA_DIR / "secret-key"
    if not path.exists():
        # Linking a finished file into place lets processes that start together agree on one key.
        with tempfile.NamedTemporaryFile("w", dir=DATA_DIR) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.fsync(draft.fileno())
            with contextlib.suppress(FileExistsError):
                os.link(draft.name, path)
    return path.read_text().strip()


SECRET_KEY = env.str("SECRET_KEY", "") or _stored_secret_key()
ALLOWED_HOSTS = [site.hostname, "localhost", "127.0.0.1", "[::1]"]
TRUSTED_PROXIES = env.int("HUSTINGS_PROXIES", 0)
CSRF_TRUSTED_ORIGINS = [SITE_URL]
CSRF_FAILURE_VIEW = "hustings.error_pages.stale_form"
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = site.scheme == "https"
# Paths can hold a voting key or a one-time token, so a referrer never carries more than the origin.
SECURE_REFERRER_POLICY = "strict-origin"
CONTENT_SECURITY_POLICY = {"DIRECTIVES": {"default-src": ["'self'"]}}

MAX_UPLOAD_BYTES = 50_000_000
DATA_UPLOAD_MAX_MEMORY_SIZE = MAX_UPLOAD_BYTES
# 50 contests of 200 candidates, and room for the rest of the form.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 12_000

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"discreet": {"()": "hustings.logs.DiscreetFormatter"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "discreet"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    # Refused requests are routine, and their times would say when someone tried to vote.
    "loggers": {"django": {"handlers": [], "level": "ERROR"}},
}
