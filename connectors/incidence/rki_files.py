"""What the Robert Koch Institute's files have in common."""

import codecs
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import polars as pl

from connectors.incidence.download import download, locate, shown
from connectors.incidence.feed import FeedError, Query
from connectors.text import decode

ALL_AGES = "00+"

_PUBLISHER = "https://raw.githubusercontent.com/robert-koch-institut/{repository}/main/"
_NO_VALUE = ("", "NA")


def credit(title: str, authors: str = "Robert Koch-Institut") -> str:
    return f'Data: {authors}, "{title}", CC BY 4.0.'


class RkiFile:
    """One of RKI's tables. All of it is read as text, so that codes keep their leading zeros."""

    def __init__(self, query: Query, repository: str, file: str) -> None:
        address = locate(query.url, _PUBLISHER.format(repository=repository), file)
        self.name = shown(address)
        self._content = download(address)
        if not re.match(rb"[^\0\r\n]*\r?\n", self._content):
            # A copy that was saved again, in UTF-16 or with other line ends.
            self._content = decode(self._content, self.name).encode()
        header = re.match(rb"[^\n]*", self._content.removeprefix(codecs.BOM_UTF8)[:2000])
        line = header[0].decode(errors="replace") if header else ""
        self._separator = max(",\t;", key=line.count)
        self.columns = [name.strip().strip('"') for name in line.split(self._separator)]

    @contextmanager
    def scan(self, needed: Sequence[str]) -> Iterator[pl.LazyFrame]:
        """The needed columns. Whatever goes wrong in reading them becomes a `FeedError`."""
        if missing := [name for name in needed if name not in self.columns]:
            raise FeedError(
                f'{self.name} is not the expected file: it has no column "{missing[0]}".'
            )
        try:
            table = pl.scan_csv(
                self._content, separator=self._separator, infer_schema=False, encoding="utf8-lossy"
            )
            yield table.select(
                pl.nth(self.columns.index(name)).str.strip_chars().alias(name) for name in needed
            )
        except (pl.exceptions.PolarsError, ValueError) as error:
            cause = str(error).partition("\n")[0]
            raise FeedError(f"{self.name} is damaged or has changed its format: {cause}") from None


def figure(column: str) -> pl.Expr:
    """A column as numbers, with null where it is blank. Anything else in it is an error."""
    text = pl.col(column)
    return pl.when(~text.is_in(_NO_VALUE)).then(text).str.replace(",", ".").cast(pl.Float64)
