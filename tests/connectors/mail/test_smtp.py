"""Against a real SMTP server on loopback, with certificates from a made-up authority."""

import socket
import ssl
from contextlib import ExitStack

import pytest
import trustme
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from connectors.mail.managers import trial_mail
from connectors.mail.smtp import SmtpTransport
from connectors.mail.transport import RefusedError, ServerError, TryLaterError
from tests.connectors.mail.letters import envelope

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:aiosmtpd")

HOST = "127.0.0.1"
HANG_UP = "hang up"


class Mailbox:
    """Takes mail. `replies` holds other answers, each given once, by command and address."""

    def __init__(self):
        self.mails, self.replies, self.peers = [], {}, set()

    def _reply(self, server, command, address):
        reply = self.replies.pop((command, address), None)
        if reply == HANG_UP:
            server.transport.abort()
        return reply

    async def handle_MAIL(self, server, session, letter, address, options):  # noqa: N802
        if not (reply := self._reply(server, "MAIL", address)):
            letter.mail_from = address
        return reply or "250 OK"

    async def handle_RCPT(self, server, session, letter, address, options):  # noqa: N802
        if not (reply := self._reply(server, "RCPT", address)):
            letter.rcpt_tos.append(address)
        return reply or "250 OK"

    async def handle_DATA(self, server, session, letter):  # noqa: N802
        if not (reply := self._reply(server, "DATA", letter.rcpt_tos[0])):
            self.mails.append(letter)
            self.peers.add(session.peer)
        return reply or "250 OK"

    @property
    def recipients(self):
        return [address for letter in self.mails for address in letter.rcpt_tos]


@pytest.fixture(scope="module")
def authority():
    return trustme.CA()


@pytest.fixture
def ca_file(authority, tmp_path):
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    return tmp_path / "ca.pem"


@pytest.fixture
def mailbox():
    return Mailbox()


@pytest.fixture
def serve(authority, mailbox):
    """Starts a server and gives its port."""

    def start(security="none", *, password=None, certified=HOST, **options):
        context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        authority.issue_cert(certified).configure_cert(context)
        if security != "none":
            options["ssl_context" if security == "tls" else "tls_context"] = context
        if password:
            options["auth_require_tls"] = security == "starttls"
            options["auth_required"] = security == "starttls"
            options["authenticator"] = lambda *call: AuthResult(
                success=tuple(call[-1]) == (b"office", password.encode()), handled=False
            )
        with socket.create_server((HOST, 0)) as probe:
            port = probe.getsockname()[1]
        server = Controller(
            mailbox, HOST, port, server_hostname="test", ready_timeout=30, **options
        )
        server.start()
        running.callback(server.stop)
        return port

    with ExitStack() as running:
        yield start


def mail(to="ada@example.org"):
    return trial_mail(envelope(to)).as_bytes()


def failure(*settings, **options):
    with SmtpTransport(HOST, *settings, **options) as smtp, pytest.raises(ServerError) as caught:
        smtp.send(mail())
    return caught.value


@pytest.mark.parametrize("security", ["starttls", "tls"])
@pytest.mark.parametrize("password", ["secret", "gehéim"])
def test_encrypted_with_login_over_one_connection(serve, mailbox, ca_file, security, password):
    port, content = serve(security, password=password), mail()
    with SmtpTransport(HOST, port, security, "office", password, ca_file) as smtp:
        smtp.send(content)
        smtp.send(trial_mail(envelope("b@example.org")))
    assert mailbox.recipients == ["ada@example.org", "b@example.org"]
    assert (mailbox.mails[0].mail_from, mailbox.mails[0].content) == (
        "planning@example.org",
        content,
    )
    assert len(mailbox.peers) == 1


@pytest.mark.parametrize("security", ["starttls", "tls"])
def test_a_certificate_from_an_unknown_authority_is_refused(serve, mailbox, security):
    error = failure(serve(security), security)
    assert "cannot be trusted" in str(error)
    assert error.permanent and not mailbox.mails


@pytest.mark.parametrize("security", ["starttls", "tls"])
def test_a_certificate_for_another_host_is_refused(serve, ca_file, security):
    port = serve(security, certified="other.example")
    assert "mismatch" in str(failure(port, security, ca_file=ca_file))


@pytest.mark.parametrize(
    ("security", "cause"), [("starttls", "does not offer STARTTLS"), ("tls", "does not speak TLS")]
)
def test_encryption_is_never_dropped(serve, mailbox, security, cause):
    assert cause in str(failure(serve("none"), security))
    assert not mailbox.mails


@pytest.mark.parametrize("password", ["wr0ng", "fälsch"])
def test_a_wrong_password_is_not_repeated_in_the_error(serve, ca_file, password):
    error = failure(serve("starttls", password="secret"), "starttls", "office", password, ca_file)
    assert "refused the user name and password: 535" in str(error)
    assert error.permanent and password not in str(error)


def test_a_missing_login_is_the_servers_matter_not_the_recipients(serve, ca_file):
    assert "530" in str(failure(serve("starttls", password="secret"), ca_file=ca_file))


def test_a_missing_ca_file_is_named(serve, tmp_path):
    assert "gone.pem is missing" in str(failure(serve("starttls"), ca_file=tmp_path / "gone.pem"))


@pytest.mark.parametrize("listening", [False, True])
def test_a_server_that_is_down_or_silent_is_worth_another_try(listening):
    with socket.socket() as own:
        own.bind((HOST, 0))
        if listening:
            own.listen()
        error = failure(own.getsockname()[1], "none", timeout=0.2)
    assert "cannot be reached" in str(error)
    assert not error.permanent


@pytest.mark.parametrize(
    ("command", "reply", "kind", "in_doubt"),
    [
        ("RCPT", "550 No such user", RefusedError, False),
        ("RCPT", "450 Greylisted", TryLaterError, False),
        ("RCPT", "421 Closing", TryLaterError, False),
        ("RCPT", HANG_UP, TryLaterError, False),
        ("DATA", "554 Spam", RefusedError, False),
        ("DATA", "451 Busy", TryLaterError, False),
        ("DATA", HANG_UP, TryLaterError, True),
    ],
)
def test_one_failure_does_not_stop_the_next_mail(serve, mailbox, command, reply, kind, in_doubt):
    mailbox.replies[command, "ada@example.org"] = reply
    with SmtpTransport(HOST, serve(), "none") as smtp:
        with pytest.raises(kind, match=r"ada@example\.org") as caught:
            smtp.send(mail())
        smtp.send(mail("b@example.org"))
        smtp.send(mail())
    assert (type(caught.value), caught.value.in_doubt) == (kind, in_doubt)
    assert mailbox.recipients == ["b@example.org", "ada@example.org"]


@pytest.mark.parametrize("reply", ["421 Too many mails", HANG_UP])
def test_a_server_that_tires_of_a_connection_gets_a_new_one(serve, mailbox, reply):
    with SmtpTransport(HOST, serve(), "none") as smtp:
        smtp.send(mail())
        mailbox.replies["MAIL", "planning@example.org"] = reply
        smtp.send(mail("b@example.org"))
    assert len(mailbox.mails) == len(mailbox.peers) == 2


def test_a_refused_sender_stops_all_mail(serve, mailbox):
    mailbox.replies["MAIL", "planning@example.org"] = "553 Not yours"
    assert "takes no mail from planning@example.org" in str(failure(serve(), "none"))


def test_an_address_with_accents_needs_a_server_that_takes_it(serve, mailbox):
    with SmtpTransport(HOST, serve(), "none") as smtp:
        smtp.send(mail("jörg@example.org"))
    with SmtpTransport(HOST, serve(enable_SMTPUTF8=False), "none") as smtp:
        with pytest.raises(RefusedError, match="accents"):
            smtp.send(mail("jörg@example.org"))
        smtp.send(mail())
    assert mailbox.recipients == ["jörg@example.org", "ada@example.org"]
