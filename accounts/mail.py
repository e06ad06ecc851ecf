"""The two emails to organisers. Each holds a secret link, so it is sent at once and never stored."""

import logging
from smtplib import SMTPException
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage
from django.template.loader import render_to_string

logger = logging.getLogger(__name__)


def send(address: str, subject: str, template: str, context: dict[str, Any]) -> bool:
    """Whether the mail server took the message."""
    if not settings.MAIL_CONFIGURED:
        return False
    body = render_to_string(template, context)
    headers = {"Auto-Submitted": "auto-generated"}
    try:
        return bool(EmailMessage(" ".join(subject.split()), body, to=[address], headers=headers).send())
    except (SMTPException, OSError, ValueError) as error:
        logger.warning("An email to an organiser could not be sent: %s", type(error).__name__)
        return False
