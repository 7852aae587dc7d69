import pytest

from connectors.mail.managers import trial_mail
from connectors.mail.message import preview
from connectors.mail.transport import FolderTransport, ServerError
from tests.connectors.mail.letters import envelope


def test_each_mail_is_one_private_file_however_often_it_is_sent(tmp_path):
    with FolderTransport(tmp_path / "outbox") as folder:
        for number in (1, 2, 1):
            folder.send(trial_mail(envelope("a/b@example.org", f"<{number}@example.org>")))
    files = list((tmp_path / "outbox").iterdir())
    assert [(file.suffix, file.stat().st_mode & 0o777) for file in files] == [(".eml", 0o600)] * 2
    assert preview(files[0].read_bytes()).to == "a/b@example.org"


def test_a_folder_that_cannot_be_made_stops_all_mail(tmp_path):
    (tmp_path / "outbox").touch()
    with pytest.raises(ServerError, match="No mail can be written"):
        FolderTransport(tmp_path / "outbox").send(trial_mail(envelope()))
