"""The settings, and the three ways to connect."""

import shutil
import ssl
import subprocess
from urllib.parse import quote

import pytest
from aiosmtpd.smtp import AuthResult
from django.core.exceptions import ImproperlyConfigured

from handicap.club.mail.outbox import post_mail
from handicap.club.mail.server import mail_server
from handicap.club.models import Mail
from tests.club_on_disk import command
from tests.mailing import SENDER, SITE

pytestmark = pytest.mark.filterwarnings("ignore:Session.login_data", "ignore:Requiring AUTH")

USER = "races@example.org"


@pytest.mark.parametrize(
    ("url", "port"),
    [("smtp://host", 25), ("smtp+starttls://host/", 587), ("smtps://host", 465), ("smtps://host:2465", 2465)],
)
def test_each_scheme_has_its_usual_port(url, port):
    assert mail_server(url, SENDER, SITE).port == port


def test_there_is_no_default_server():
    assert mail_server("", SENDER, SITE) is None


def test_a_sender_can_have_a_name_and_the_password_is_never_shown():
    server = mail_server("smtps://me@example.org:s3cr@t:!@host", f"The committee <{SENDER}>", SITE)
    assert (server.user, server.password, server.host) == ("me@example.org", "s3cr@t:!", "host")
    assert (server.sender_name, server.sender) == ("The committee", SENDER)
    assert "s3cr" not in f"{server} {server!r}"


@pytest.mark.parametrize(
    ("url", "sender", "site", "cause"),
    [
        ("host:587", SENDER, SITE, "SMTP_URL must look like"),
        ("https://host", SENDER, SITE, "SMTP_URL must look like"),
        ("smtps://", SENDER, SITE, "SMTP_URL must look like"),
        ("smtps://a..b", SENDER, SITE, "SMTP_URL must look like"),
        ("smtps://me@host", SENDER, SITE, "SMTP_URL must look like"),
        ("smtp://host?tls=true", SENDER, SITE, "SMTP_URL must look like"),
        ("smtps://me:s3cret/2@host", SENDER, SITE, "%2F"),
        ("smtps://me:12#s3cret@host", SENDER, SITE, "%23"),
        ("smtp://me:s3cret@host:587", SENDER, SITE, "unencrypted"),
        ("smtp://host", "", SITE, "VOORGIFT_MAIL_FROM"),
        ("smtp://host", "The committee", SITE, "VOORGIFT_MAIL_FROM"),
        ("smtp://host", SENDER, "", "VOORGIFT_URL"),
    ],
)
def test_a_wrong_setting_is_refused_with_its_cause(url, sender, site, cause):
    with pytest.raises(ImproperlyConfigured, match=cause) as refusal:
        mail_server(url, sender, site)
    assert "s3cret" not in str(refusal.value)


@pytest.mark.kills
def test_the_server_does_not_start_on_a_wrong_setting(tmp_path):
    status, said = command("serve", "--port", "0", "--data-dir", tmp_path, SMTP_URL="smtp://127.0.0.1")
    assert (status, "set VOORGIFT_MAIL_FROM" in said) == (2, True)


@pytest.fixture(scope="module")
def certificate(tmp_path_factory):
    """With its key, for 127.0.0.1."""
    if not shutil.which("openssl"):
        pytest.skip("openssl is not on the PATH")
    path = tmp_path_factory.mktemp("tls") / "server.pem"
    words = "openssl req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -subj /CN=test"
    names = ("-addext", "subjectAltName=IP:127.0.0.1")
    subprocess.run([*words.split(), *names, "-keyout", path, "-out", path], check=True, capture_output=True)
    return path


@pytest.fixture
def send_securely(smtp, settings, certificate):
    """To a server that takes nothing without encryption and a login. Returns what became of the mail."""

    def send(scheme, password, typed=None):
        def check(server, session, envelope, mechanism, login):
            return AuthResult(success=tuple(login) == (USER.encode(), password.encode()), handled=False)

        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(certificate)
        from_the_start = {"ssl_context": context, "auth_require_tls": False}
        options = from_the_start if scheme == "smtps" else {"tls_context": context, "require_starttls": True}
        smtp.stop()
        smtp.start(authenticator=check, auth_required=True, **options)
        url = f"{scheme}://{USER}:{quote(typed or password, safe='')}@127.0.0.1:{smtp.port}"
        settings.MAIL_SERVER = mail_server(url, SENDER, SITE)
        post_mail("anna@example.org", "A subject", "A text")
        return len(smtp.deliver()), *Mail.objects.values_list("state", "fault").get()

    return send


@pytest.fixture
def trusted(certificate, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))


@pytest.mark.parametrize("scheme", ["smtps", "smtp+starttls"])
class TestEncrypted:
    @pytest.mark.parametrize("password", ["p@ss:/?#%41 +[]", "skûtsje€"])
    def test_a_password_can_hold_any_character(self, send_securely, trusted, scheme, password):
        assert send_securely(scheme, password) == (1, "sent", "")

    def test_with_a_wrong_password_the_mail_waits(self, send_securely, trusted, scheme):
        assert send_securely(scheme, "right", typed="wrong") == (0, "waiting", "login")

    def test_a_server_with_an_unknown_certificate_gets_nothing(self, send_securely, scheme):
        assert send_securely(scheme, "right") == (0, "waiting", "insecure")


def test_starttls_never_falls_back_to_plain(smtp, settings):
    settings.MAIL_SERVER = mail_server(f"smtp+starttls://127.0.0.1:{smtp.port}", SENDER, SITE)
    post_mail("anna@example.org", "A subject", "A text")
    assert (smtp.deliver(), Mail.waiting().get().fault) == ([], "insecure")
