"""What all mails share: their headers, and a text and an HTML body from templates."""

import re
from dataclasses import dataclass
from datetime import datetime
from email import message_from_bytes, policy
from email.message import EmailMessage
from email.parser import BytesParser
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined, select_autoescape

from connectors.mail.addresses import parse_address
from planner import InputError

# Seven bits and CRLF pass through every mail server unchanged.
_POLICY = policy.SMTP.clone(cte_type="7bit")


@dataclass(frozen=True)
class Envelope:
    """One mail's sender and single recipient. A mail keeps its `message_id` on every retry."""

    sender: str
    to: str
    message_id: str
    sent_at: datetime

    def __post_init__(self) -> None:
        parse_address(self.sender)
        parse_address(self.to)
        if not re.fullmatch(r"[!-;=?-~]+@[!-;=?-~]+", self.message_id.strip("<>")):
            raise InputError("A Message-ID looks like <unique@example.org>.")


@dataclass(frozen=True)
class Preview:
    """A mail as its reader sees it, with the names of its attachments."""

    subject: str
    to: str
    text: str
    html: str
    attachments: tuple[str, ...]


@cache
def _templates() -> Environment:
    return Environment(
        loader=PackageLoader("connectors.mail"),
        autoescape=select_autoescape(["html"]),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )


def compose(envelope: Envelope, subject: str, template: str, **content: object) -> EmailMessage:
    """Users' text goes into `content` only, never into the subject."""
    sender, to = parse_address(envelope.sender), parse_address(envelope.to)
    international = not (sender.addr_spec + to.addr_spec).isascii()
    mail = EmailMessage(_POLICY.clone(utf8=True) if international else _POLICY)
    mail["From"], mail["To"], mail["Subject"] = sender, to, subject
    mail["Date"] = envelope.sent_at
    mail["Message-ID"] = f"<{envelope.message_id.strip('<>')}>"
    # These two keep out-of-office replies away.
    mail["Auto-Submitted"] = "auto-generated"
    mail["X-Auto-Response-Suppress"] = "OOF, AutoReply"
    text, html = (
        _templates().get_template(f"{template}.{kind}").render(subject=subject, **content)
        for kind in ("txt", "html")
    )
    mail.set_content(text)
    mail.add_alternative(html, subtype="html", cte="quoted-printable")
    return mail


def parse(mail: bytes) -> EmailMessage:
    return message_from_bytes(mail, EmailMessage, policy=policy.default)


def parse_headers(mail: bytes) -> EmailMessage:
    """Far quicker than reading the bodies and the attachments too."""
    head = re.split(rb"\r?\n\r?\n", mail, maxsplit=1)[0]
    return BytesParser(EmailMessage, policy=policy.default).parsebytes(head, headersonly=True)


def header(mail: EmailMessage, name: str) -> str:
    """A header's text. The parser leaves the UTF-8 of an international address undecoded."""
    return str(mail.get(name, "")).encode(errors="surrogateescape").decode(errors="replace")


def preview(mail: bytes) -> Preview:
    """Read back a mail that was composed here."""
    parsed = parse(mail)
    text, html = (parsed.get_body((kind,)) for kind in ("plain", "html"))
    return Preview(
        subject=header(parsed, "Subject"),
        to=header(parsed, "To"),
        text=text.get_content().replace("\r\n", "\n") if text else "",
        html=html.get_content().replace("\r\n", "\n") if html else "",
        attachments=tuple(part.get_filename("") for part in parsed.iter_attachments()),
    )
