"""Composing and sending mail. What is sent when, and how often it is tried, is up to the caller."""

from connectors.mail.addresses import is_address
from connectors.mail.managers import TrendWeek, failure_mail, refusal_mail, summary_mail, trial_mail
from connectors.mail.message import Envelope, Preview, preview
from connectors.mail.smtp import SmtpTransport
from connectors.mail.staff import staff_mail, withdrawal_mail
from connectors.mail.transport import (
    FolderTransport,
    MailError,
    RefusedError,
    ServerError,
    Transport,
    TryLaterError,
)

__all__ = [
    "Envelope",
    "FolderTransport",
    "MailError",
    "Preview",
    "RefusedError",
    "ServerError",
    "SmtpTransport",
    "Transport",
    "TrendWeek",
    "TryLaterError",
    "failure_mail",
    "is_address",
    "preview",
    "refusal_mail",
    "staff_mail",
    "summary_mail",
    "trial_mail",
    "withdrawal_mail",
]
