from datetime import UTC, datetime

from connectors.mail.message import Envelope


def envelope(to="ada@example.org", message_id="<1@example.org>"):
    sent_at = datetime(2027, 1, 15, 12, tzinfo=UTC)
    return Envelope("Büro, Planning <planning@example.org>", to, message_id, sent_at)
