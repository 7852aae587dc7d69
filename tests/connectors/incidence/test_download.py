import gzip
import socket
import threading

import httpx
import pytest

from connectors.incidence import FeedError
from connectors.incidence import download as module
from connectors.incidence.download import download, locate


def test_a_passing_failure_is_tried_again(web):
    answers = [(503, {}, b""), (200, {"Content-Length": 99}, b"cut short"), b"data"]
    web.answer = lambda path: answers.pop(0)
    assert download(web.url) == b"data"


@pytest.mark.parametrize(("status", "tries"), [(500, 3), (429, 3), (404, 1), (403, 1)])
def test_retries_are_bounded(web, status, tries):
    web.answer = lambda path: (status, {}, b"no")
    with pytest.raises(FeedError, match=f"answered {status}"):
        download(web.url)
    assert len(web.requests) == tries


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"\xef\xbb\xbf\n <!DOCTYPE html><p>Moved", "web page"),
        (b"<HTML><body>Log in", "web page"),
        (b"version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 4\n", "Git LFS"),
        (b"\n\n", "is empty"),
    ],
)
def test_a_stand_in_for_the_data_is_recognised(web, content, cause):
    web.answer = lambda path: content
    with pytest.raises(FeedError, match=cause):
        download(web.url)


@pytest.mark.parametrize(
    ("headers", "body"),
    [
        ({"Content-Length": 10**12}, b"x"),
        ({"Content-Length": None}, b"x" * 2000),
        ({"Content-Encoding": "gzip"}, gzip.compress(b"x" * 2000)),
    ],
    ids=["announced", "unannounced", "compressed"],
)
def test_the_size_is_capped(web, headers, body):
    web.answer = lambda path: (200, headers, body)
    with pytest.raises(FeedError, match="larger than the limit"):
        download(web.url, largest=1000)
    assert len(web.requests) == 1


def test_redirects_are_followed_but_not_for_ever(web):
    web.answer = lambda path: b"data" if path == "/new" else (302, {"Location": "/new"}, b"")
    assert download(web.url) == b"data"
    web.answer = lambda path: (302, {"Location": "/again"}, b"")
    with pytest.raises(FeedError, match="redirects without end"):
        download(web.url)


def test_a_silent_server_times_out(web, monkeypatch):
    monkeypatch.setattr(module, "_TIMEOUT", httpx.Timeout(0.05))
    over = threading.Event()
    web.answer = lambda path: over.wait() and b"late"
    try:
        with pytest.raises(FeedError, match="did not answer in time"):
            download(web.url)
    finally:
        over.set()


@pytest.mark.usefixtures("web")
def test_an_error_shows_no_password_or_token():
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        place = f"127.0.0.1:{closed.getsockname()[1]}/a.csv"
        with pytest.raises(FeedError, match=f"^http://{place} cannot be reached") as caught:
            download(f"http://me:secret@{place}?token=secret")
    assert "secret" not in str(caught.value)


def test_local_files(tmp_path):
    file = tmp_path / "a b.csv"
    file.write_bytes(b"data")
    assert download(file.as_uri()) == download(locate(str(tmp_path), "", file.name)) == b"data"
    with pytest.raises(FeedError, match="larger than the limit"):
        download(str(file), largest=3)
    with pytest.raises(FeedError, match="does not exist"):
        download(str(tmp_path / "gone.csv"))
