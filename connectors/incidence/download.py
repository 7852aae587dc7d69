"""Getting a feed's bytes from the web or from a file, within limits of time and size."""

import re
import time
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import httpx

from connectors.incidence.feed import FeedError
from planner import InputError

MEGABYTE = 1_000_000

# RKI's county file has 40 MB, and grows by about 6 MB a year.
_LARGEST = 150 * MEGABYTE
_TIMEOUT = httpx.Timeout(30, connect=10)
_SECONDS_IN_ALL = 300
_WAITS = (0.5, 1.0)
_WORTH_ANOTHER_TRY = (408, 425, 429)
_WEB_PAGE = re.compile(rb"\s*(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body|!--|h1|title)", re.I)


class _PassingError(FeedError):
    """A failure that another try may cure."""


def is_web(address: str) -> bool:
    return address.lower().startswith(("http://", "https://"))


def is_missing_file(address: str) -> bool:
    return not re.match(r"(?!file)\w{2,}://", address, re.I) and not _path(address).exists()


def shown(address: str) -> str:
    """An address without its password and query, which may hold a token: errors get mailed."""
    return re.sub(r"(?<=//)[^/]*@|[?#].*", "", address) if is_web(address) else address


def check_address(address: str | None) -> None:
    if not address or address.lower().startswith("file:"):
        return
    if not is_web(address):
        if scheme := re.match(r"(\w{2,})://", address):
            raise InputError(f"An incidence comes by http, https or from a file, not {scheme[1]}.")
        return
    try:
        valid = bool(httpx.URL(address).host)
    except (httpx.InvalidURL, ValueError):
        valid = False
    if not valid:
        raise InputError(f'"{shown(address)}" is not a web address.')


def locate(mirror: str | None, publisher: str, file: str) -> str:
    """Where a publisher's file is. A mirror is that file itself, or a folder that holds it."""
    base = mirror or publisher
    if not is_web(base):
        return str(_path(base) / file) if _path(base).is_dir() else base
    parts = urlsplit(base)
    if parts.path and not parts.path.endswith("/"):
        return base
    return parts._replace(path=(parts.path or "/") + file).geturl()


class Downloader:
    """Shares one connection and one deadline among the requests of a reading."""

    def __init__(self, largest: int | None = None) -> None:
        self._largest = largest or _LARGEST
        self._deadline = time.monotonic() + _SECONDS_IN_ALL
        self._client: httpx.Client | None = None

    def __enter__(self) -> "Downloader":
        return self

    def __exit__(self, *exception: object) -> None:
        if self._client:
            self._client.close()

    def get(self, address: str) -> bytes:
        """The data at an address. A web page or a placeholder instead of it is a `FeedError`."""
        try:
            content = self._with_retries(address) if is_web(address) else self._read(_path(address))
            _check_content(content)
        except FeedError as error:
            raise FeedError(f"{shown(address)} {error}") from None
        return content

    def _read(self, path: Path) -> bytes:
        try:
            if not path.is_file():
                raise FeedError("is not a file." if path.exists() else "does not exist.")
            self._check_size(path.stat().st_size)
            return path.read_bytes()
        except OSError as error:
            raise FeedError(f"cannot be read: {error.strerror}.") from None

    def _with_retries(self, address: str) -> bytes:
        for wait in _WAITS:
            try:
                return self._request(address)
            except _PassingError:
                time.sleep(wait)
        return self._request(address)

    def _request(self, address: str) -> bytes:
        self._check_time()
        self._client = self._client or httpx.Client(
            timeout=_TIMEOUT,
            follow_redirects=True,
            max_redirects=5,
            headers={"User-Agent": "safeweek"},
        )
        try:
            with self._client.stream("GET", address) as response:
                return self._body(response)
        except httpx.TimeoutException:
            raise _PassingError("did not answer in time.") from None
        except httpx.TooManyRedirects:
            raise FeedError("redirects without end.") from None
        except httpx.HTTPError as error:
            raise _PassingError(f"cannot be reached: {str(error).rstrip('.')}.") from None

    def _body(self, response: httpx.Response) -> bytes:
        if (status := response.status_code) != httpx.codes.OK:
            passing = response.is_server_error or status in _WORTH_ANOTHER_TRY
            answer = f"{status} {httpx.codes.get_reason_phrase(status)}".strip()
            raise (_PassingError if passing else FeedError)(f"answered {answer}.")
        if (announced := response.headers.get("Content-Length", "")).isdecimal():
            self._check_size(int(announced))
        chunks, size = [], 0
        for chunk in response.iter_bytes():
            chunks.append(chunk)
            self._check_size(size := size + len(chunk))
            self._check_time()
        if not size:
            raise _PassingError("sent an empty answer.")
        return b"".join(chunks)

    def _check_size(self, size: int) -> None:
        if size > self._largest:
            raise FeedError(f"is larger than the limit of {self._largest / MEGABYTE:g} MB.")

    def _check_time(self) -> None:
        if time.monotonic() > self._deadline:
            raise FeedError(f"took more than {_SECONDS_IN_ALL} seconds.")


def download(address: str, largest: int | None = None) -> bytes:
    with Downloader(largest) as downloader:
        return downloader.get(address)


def _path(address: str) -> Path:
    if address.lower().startswith("file:"):
        return Path(url2pathname(urlsplit(address).path))
    return Path(address).expanduser()


def _check_content(content: bytes) -> None:
    start = content[:1000].removeprefix(b"\xef\xbb\xbf")
    if not content or content.isspace():
        raise FeedError("is empty.")
    if start.startswith(b"version https://git-lfs"):
        raise FeedError("holds a Git LFS pointer in place of the data.")
    if _WEB_PAGE.match(start):
        raise FeedError(
            "holds a web page (HTML) in place of the data. The file may have moved, or a login "
            "or a proxy may be in the way."
        )
