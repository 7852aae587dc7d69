"""Takes one column for each field, by its header and by what stands under it."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping

from connectors.roster.employment import looks_like_dates, standing
from connectors.roster.header_row import Header, HeaderRow
from connectors.roster.headers import (
    BARE_NAME,
    ROW_NUMBER,
    Meaning,
    header_dates,
    names_somebody_else,
)
from connectors.roster.layout import DAY_FIELDS, FIELDS
from connectors.roster.report import Report, some
from connectors.tables.sheet import column_index, column_letters
from connectors.values import Broken, is_missing, key, quoted, suggestion, text, weekday, words
from planner.week import Week

_FLAGS = {"yes", "no", "true", "false", "ja", "nein", "oui", "non", "wahr", "falsch", "y", "n"}
_NAME_FIELDS = ("name", "first_name", "last_name")
_FIGURES = re.compile(r"[-+\d.,%/ ()]+")


def choose_columns(
    found: HeaderRow, chosen: Mapping[str, str], week: Week | None, report: Report
) -> dict[str, Header]:
    """The column of each field. `chosen` holds the user's own choices."""
    given = {
        field: header
        for field, wanted in chosen.items()
        if wanted and (header := _wanted(found, field, wanted, report))
    }
    spoken_for = {header.column for header in given.values()}
    closed = set(chosen) | (set(_NAME_FIELDS) if "name" in given else set())
    sample = _Sample(found)
    candidates: dict[str, list[Header]] = defaultdict(list)
    for header in found.headers:
        if not header.aside and header.column not in spoken_for:
            checked = _by_contents(header, sample.values(header), week)
            if checked and checked.field not in closed:
                candidates[checked.field].append(header._replace(meaning=checked))
    _drop_doubtful_days(candidates, found, report)
    taken = {field: sample.best(headers) for field, headers in candidates.items() if headers}
    _warn_of_twins(taken, candidates, sample, report)
    taken |= given
    _settle_names(taken, given, sample)
    _settle_id(taken, given, sample)
    if "email" not in taken and "email" not in closed:
        taken |= _unlabelled_email(found, taken, sample)
    return {field: taken[field] for field in FIELDS if field in taken}


class _Sample:
    def __init__(self, found: HeaderRow) -> None:
        self.sheet, self.header_row, self.rows = found.sheet, found.last, found.sample

    def values(self, header: Header) -> list[str]:
        cells = (row.at(header.column) for row in self.rows)
        return [text(c) for c in cells if not is_missing(c) and not isinstance(c, Broken)]

    def best(self, headers: list[Header]) -> Header:
        """The best header among those whose columns are not much emptier than the fullest."""
        filled = {header: len(self.values(header)) for header in headers}
        fullest = max(filled.values())
        least = 1 if headers[0].field.endswith("_date") else fullest / 2
        return min(headers, key=lambda h: (filled[h] < least, h.meaning, -filled[h]))


def _mostly(values: list[str], test: Callable[[str], object], share: float = 0.5) -> bool:
    return sum(bool(test(value)) for value in values) > share * len(values)


def _wanted(found: HeaderRow, field: str, wanted: str, report: Report) -> Header | None:
    by_column = {header.column: header for header in found.headers}
    exact = [header for header in found.headers if header.label == wanted]
    alike = [h for h in found.headers if key(wanted) and key(h.label) == key(wanted)]
    width = max((len(row.cells) for row in found.sheet.head), default=0)
    column = column_index(wanted) if re.fullmatch("[A-Za-z]{1,3}", wanted) else width
    if exact or (alike and not (wanted.isupper() and column < width)):
        return (exact or alike)[0]._replace(meaning=Meaning(field, 0))
    if column < width:
        label = by_column[column].label if column in by_column else ""
        return Header(column, label, Meaning(field, 0))
    labels = [header.label for header in found.headers]
    hint = suggestion(wanted, labels) or f" The headers are {some(labels, 20) or 'missing'}."
    report.fault(found.sheet.name, f"No column {quoted(wanted)} can be taken for {field}.{hint}")
    return None


def _by_contents(header: Header, values: list[str], week: Week | None) -> Meaning | None:
    """The header's meaning, as its column bears it out."""
    if header.meaning is None:
        return None
    field, rank = header.meaning
    if field == "date":
        return _day_of_week(header.label, week)
    if field == "person":
        coded = _mostly(values, lambda v: re.fullmatch(r"\S*\d\S*", v))
        field = "email" if _mostly(values, lambda v: "@" in v) else "id" if coded else "name"
        if len(values) > 5 and len(set(values)) <= 2:
            return None  # A kind of contract, or a count of staff.
    if field == "left" and looks_like_dates(values):
        field, rank = "exit_date", 0.5
    if field == "status" and _mostly(values, standing, 0.3):
        rank -= 10
    return Meaning(field, rank) if not values or _fits(field, rank, header, values) else None


def _fits(field: str, rank: float, header: Header, values: list[str]) -> bool:
    flags = all(value.casefold() in _FLAGS for value in values)
    if field == "email":
        return _mostly(values, lambda value: "@" in value, 0.2) or (
            key(header.label) == "email" and len(values) < 3
        )
    if field == "team":
        # "Service" may be years of service.
        return not flags and not (
            key(header.label) == "service" and _mostly(values, re.compile(r"\d").match)
        )
    if field == "room" and rank >= 1:
        # "Office" is as often a town or a telephone number.
        return _mostly(values, lambda value: 0 < len(re.findall(r"\d", value)) <= 5)
    if field == "tags":
        return not looks_like_dates(values) and not _mostly(values, _is_day_name)
    if field == "tests":
        return len(values) < 3 or not _mostly(values, re.compile(r"\d\d").match)
    return not (flags and field in ("id", "name", "room") and len(values) > 1)


def _is_day_name(value: str) -> bool:
    return weekday(value) is not None


def _day_of_week(label: str, week: Week | None) -> Meaning | None:
    if week is None:
        return None
    years = {week.monday.year, week.day(6).year}
    inside = {d for year in years for d in header_dates(label, year) if Week.of(d) == week}
    return Meaning(DAY_FIELDS[inside.pop().weekday()], -1) if inside else None


def _drop_doubtful_days(
    candidates: dict[str, list[Header]], found: HeaderRow, report: Report
) -> None:
    days = [header for field in DAY_FIELDS for header in candidates[field]]
    labels = {key(header.label): header for header in days}
    if "di" in labels and {"lu", "ma", "ve"} & labels.keys():  # Dimanche, not Dienstag.
        candidates["tue"].remove(labels["di"])
        candidates["sun"].append(labels["di"]._replace(meaning=Meaning("sun", 0)))
    lone = len(days) == 1 and key(days[0].label) in ("ma", "mar", "so", "do", "sa", "son", "me")
    repeated = sum(len(candidates[field]) > 1 for field in DAY_FIELDS) > 1
    if repeated:
        message = "The days of the week stand more than once, so the day columns are ignored."
        report.warn(f"{message} Choose them as in --column mon=F.", found.sheet.name)
    if lone or repeated:
        for field in DAY_FIELDS:
            candidates[field].clear()
    if not days and sum(header.field == "date" for header in found.headers) > 1:
        message = "The columns headed by dates are ignored, as none lies in the planned week."
        report.warn(message, found.sheet.name)


def _warn_of_twins(
    taken: dict[str, Header], candidates: dict[str, list[Header]], sample: _Sample, report: Report
) -> None:
    for field, header in taken.items():
        for other in candidates[field]:
            twin = other != header and key(other.label) == key(header.label)
            if twin and sample.values(other) not in ([], sample.values(header)):
                report.warn(
                    f"{quoted(other.label)} stands twice. Column {column_letters(header.column)} "
                    f"is taken; --column {field}={column_letters(other.column)} takes this one.",
                    sample.sheet.place(sample.header_row, other.column),
                )


def _settle_names(taken: dict[str, Header], given: dict[str, Header], sample: _Sample) -> None:
    """Leaves either a full name or its parts. A bare "Name" beside one part is the other part."""
    name = taken.get("name")
    parts = [field for field in ("first_name", "last_name") if field in taken]
    if name is None or not parts or "name" in given:
        return
    part = taken[parts[-1]].column
    pairs = [(text(row.at(part)), text(row.at(name.column))) for row in sample.rows]
    whole = [set(words(a)) < set(words(b)) for a, b in pairs if a and b]
    is_whole = sum(whole) > len(whole) / 2
    bare = name.meaning == BARE_NAME or not re.search("full|complet|voll", name.label, re.I)
    if len(parts) == 1 and not is_whole and bare:
        taken["last_name" if parts == ["first_name"] else "first_name"] = taken.pop("name")
    elif len(parts) == 2 or parts[0] in given:
        del taken["name"]
    else:
        del taken[parts[0]]


def _settle_id(taken: dict[str, Header], given: dict[str, Header], sample: _Sample) -> None:
    """Row numbers change with the order of the list, so names make the better IDs."""
    header = taken.get("id")
    if header is None or "id" in given or not any(field in taken for field in _NAME_FIELDS):
        return
    values = sample.values(header)
    figures = [value.rstrip(".") for value in values if _FIGURES.fullmatch(value)]
    counted = [figure == str(n) for n, figure in enumerate(figures, 1)]
    numbering = header.meaning == ROW_NUMBER and (
        sum(counted) > len(counted) / 2
        or re.match(r"(s|sl|sr|serial|lfd)n", key(header.label))
        or _mostly(values, re.compile(r"\+|.*\d[-/ ]\d{3}").match)  # A telephone number.
    )
    # A vague header such as "Code" over values that many people share is about something else.
    shared = header.meaning and header.meaning.rank >= 2 and len(set(values)) < 0.7 * len(values)
    if numbering or shared or (sample.rows and not values and not _has_broken(header, sample)):
        del taken["id"]


def _has_broken(header: Header, sample: _Sample) -> bool:
    return any(isinstance(row.at(header.column), Broken) for row in sample.rows)


def _unlabelled_email(
    found: HeaderRow, taken: dict[str, Header], sample: _Sample
) -> dict[str, Header]:
    """A column of addresses under any header with "mail" in it, if each row has its own."""
    used = {header.column for header in taken.values()}
    for header in found.headers:
        if header.column in used or header.aside or "mail" not in key(header.label):
            continue
        values = sample.values(header)
        own = len(set(values)) == len(values) and not names_somebody_else(header.label)
        if own and _mostly(values, lambda value: "@" in value):
            return {"email": header._replace(meaning=Meaning("email", 9))}
    return {}
