import errno
import os

import pytest

from connectors.exports import write_plan
from connectors.exports.files import check_target
from planner import InputError, SafeweekError
from tests.connectors.exports.plans import small_plan


@pytest.mark.parametrize(
    ("name", "start"), [("a.XLSX", b"PK"), ("a.csv", b"\xef\xbb\xbfID"), ("a.json", b"{")]
)
def test_the_name_chooses_the_format(tmp_path, name, start):
    write_plan(small_plan(), tmp_path / name)
    assert [path.name for path in tmp_path.iterdir()] == [name]
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("plan.pdf", ".xlsx, .csv or .json"),
        ("missing/plan.csv", "no folder"),
        ("folder.csv", "is a folder"),
        ("x" * 300 + ".csv", "too long"),
    ],
)
def test_a_bad_target_is_refused(tmp_path, name, cause):
    (tmp_path / "folder.csv").mkdir()
    with pytest.raises(InputError, match=cause):
        check_target(tmp_path / name)


@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_an_input_is_known_under_another_name(tmp_path, link):
    roster = tmp_path / "roster.csv"
    roster.write_text("Name")
    link(roster, tmp_path / "plan.csv")
    with pytest.raises(InputError, match="must not overwrite"):
        check_target(tmp_path / "plan.csv", [roster])


def test_a_private_file_stays_private(tmp_path):
    target = tmp_path / "plan.csv"
    target.touch(0o600)
    write_plan(small_plan(), target)
    assert target.stat().st_mode & 0o777 == 0o600


def test_a_full_disk_leaves_the_earlier_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    target = tmp_path / "plan.csv"
    target.write_text("earlier")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(SafeweekError, match="No space left"):
        write_plan(small_plan(), target)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]
