"""What stands under a header, in the first rows of the list."""

import re
from collections.abc import Callable, Sequence

from connectors.roster.header_row import HeaderRow
from connectors.values import Broken, is_missing, text

_WORD = r"[^\W\d_]+[.'’-]?"
_NAME = re.compile(rf"(?=.{{2,60}}$)(?>{_WORD})(,? ?(?>{_WORD})){{0,7}}")


def column_values(found: HeaderRow, column: int) -> list[str]:
    cells = (row.at(column) for row in found.sample)
    return [text(cell) for cell in cells if not is_missing(cell) and not isinstance(cell, Broken)]


def mostly(values: Sequence[str], test: Callable[[str], object], share: float = 0.5) -> bool:
    return sum(bool(test(value)) for value in values) > share * len(values)


def is_name(value: str) -> bool:
    """Whether a value is spelt as a name is: a few words of letters, the first a capital."""
    return not value[:1].islower() and _NAME.fullmatch(value) is not None


def is_full_name(value: str) -> bool:
    return is_name(value) and (" " in value or "," in value)


def are_varied(values: Sequence[str]) -> bool:
    return len(set(values)) > 0.7 * len(values)
