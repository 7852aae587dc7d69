"""CSV and its kin: text with commas, semicolons, tabs or bars between the values."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import groupby, islice

from connectors.tables.sheet import MOST_COLUMNS, Row, Sheet
from connectors.text import refusal
from connectors.values import Broken, Value, tidy

_SEPARATORS = "\t;|,"
_ERROR = re.compile(r"#(N/A|NV|NULL!|(REF|BEZUG|VALUE|WERT|VALEUR|DIV/0|NUM)!|(NAME|NOM)\?)")
_LONGEST_LINE = 1 << 20


def delimited_sheet(text: str, name: str) -> Sheet:
    """The one sheet of a text file. It goes by the file's name."""
    declared = re.match(r'"?sep=(.)"?[,;\t]*\n', text, re.I)
    if declared and declared[1] in f"{_SEPARATORS} :":
        text, separator = text[declared.end() - 1 :], declared[1]
    else:
        sample = list(islice(lines(text[:_LONGEST_LINE]), 200))
        separator = max(_SEPARATORS, key=partial(_fit, sample))
    return Sheet(name, partial(_rows, text, separator, name), separator=separator)


def lines(text: str) -> Iterator[str]:
    """The lines of a text one by one, so that a large file is not held twice."""
    return (found[0] for found in re.finditer(r".*\n|.+", text))


def _records(source: Iterable[str], separator: str, *, strict: bool = False) -> Iterator[list[str]]:
    return csv.reader(source, delimiter=separator, skipinitialspace=True, strict=strict)


def _fit(sample: list[str], separator: str) -> tuple[int, int, int]:
    """The right separator splits a long run of lines, the header included, into equal parts."""
    try:
        widths = [len(cells) for cells in _records(sample, separator) if "".join(cells).strip()]
    except csv.Error:
        return 0, 0, 0
    runs = [list(run) for split, run in groupby(widths, lambda width: width > 1) if split]
    if not runs:
        return 0, 0, separator == ","
    run = max(runs, key=len)
    width, equal = Counter(run).most_common(1)[0]
    return len(run), equal, width


def _rows(text: str, separator: str, name: str) -> Iterator[Row]:
    taken: list[str] = []
    number = 0

    def noted_lines() -> Iterator[str]:
        for line in lines(text):
            if len(line) > _LONGEST_LINE or line.count(separator) >= MOST_COLUMNS:
                raise refusal(name, f"Row {number + 1} is far too long for a table.")
            taken.append(line)
            yield line

    try:
        for record in _records(noted_lines(), separator):
            if len(taken) > 1:
                # A stray quotation mark would swallow the rows after it without a word.
                list(_records((re.sub('" +', '"', t) for t in taken), separator, strict=True))
            taken.clear()
            number += 1
            cells = [_value(cell) for cell in record]
            if any(cells):
                yield Row(number, cells)
    except csv.Error:
        raise refusal(
            name, f'Row {number + 1} opens a quotation mark (") and does not close it.'
        ) from None


def _value(raw: str) -> Value:
    cell = tidy(raw)
    if cell.startswith(("#", '="')):
        if _ERROR.fullmatch(cell):
            return Broken(cell)
        # Exports write ="007" to keep Excel from dropping the zeros.
        return re.sub(r'^="([^"]*)"$', r"\1", cell)
    return cell
