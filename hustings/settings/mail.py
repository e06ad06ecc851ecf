"""The SMTP server, if there is one."""

from hustings.settings.site import env, site

MAIL_CONFIGURED = bool(env.str("EMAIL_URL", ""))
if MAIL_CONFIGURED:
    globals().update(env.email_url("EMAIL_URL"))
DEFAULT_FROM_EMAIL = env.str("EMAIL_FROM", "") or f"hustings@{site.hostname}"
EMAIL_TIMEOUT = 20
