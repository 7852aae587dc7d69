"""The day columns of the staff list."""

from collections import Counter

from connectors.roster.entries import Entry, StaffList
from connectors.roster.layout import DAY_FIELDS
from connectors.roster.report import Report, some
from connectors.values import (
    BadValueError,
    Broken,
    Value,
    is_missing,
    key,
    nearest,
    quoted,
    text,
    vocabulary,
)
from planner.office import DayChoice

_PLACES = {
    DayChoice.ON_SITE: "on site, office, in office, in the office, at office, in, in person, site,"
    "on premises, wfo, work from office, present, vor ort, büro, im büro, präsenz, anwesend,"
    "sur site, sur place, bureau, au bureau, présentiel, en présentiel",
    DayChoice.REMOTE: "remote, remotely, home, at home, home office, ho, wfh, work from home,"
    "working from home, remote work, telework, teleworking, mobile, mobil, mobiles arbeiten,"
    "mobile arbeit, zu hause, daheim, telearbeit, heimarbeit, im home office, télétravail, tt,"
    "en télétravail, à distance, distanciel, domicile, à domicile, maison",
}
_WISHES: tuple[str, ...] = (
    "prefer {}",
    "prefers {}",
    "preferably {}",
    "{} preferred",
    "lieber {}",
    "plutôt {}",
)
_WISHES += ("{} bevorzugt", "bevorzugt {}", "préfère {}", "de préférence {}", "{} de préférence")


def _wished(place: DayChoice) -> str:
    return ",".join(wish.format(term) for term in _PLACES[place].split(",") for wish in _WISHES)


_CHOICES = vocabulary(
    {
        **_PLACES,
        DayChoice.OFF: "off, day off, off day, leave, on leave, annual leave, holiday, holidays,"
        "public holiday, vacation, pto, sick, sick leave, absent, away, not working, frei, urlaub,"
        "krank, abwesend, feiertag, elternzeit, congé, congés, en congé, congés payés, cp, rtt,"
        "repos, absente, vacances, malade, maladie, férié",
        DayChoice.PREFER_ON_SITE: _wished(DayChoice.ON_SITE),
        DayChoice.PREFER_REMOTE: _wished(DayChoice.REMOTE),
        DayChoice.FREE: "any, either, flexible, flex, auto, hybrid, egal, flexibel, indifférent",
    }
)
_STANDARD = [choice.value for choice in DayChoice if choice.value]


def day_choice(value: Value) -> DayChoice:
    choice = _CHOICES.get(key(text(value)))
    if choice is None:
        near = nearest(text(value), _STANDARD)
        hint = f'. Did you mean "{near}"?' if near else ""
        raise BadValueError(f"must be {', '.join(_STANDARD)} or empty{hint}")
    return choice


def drop_foreign_days(staff: StaffList, entries: list[Entry], report: Report) -> None:
    """Drops day columns of shift codes, hours or ticks. A slip here and there stays a fault."""
    columns = {
        field: Counter(
            text(value)
            for entry in entries
            if not is_missing(value := entry.values.get(field, ""))
            and not isinstance(value, Broken)
        )
        for field in DAY_FIELDS
        if field in staff.columns
    }
    seen = set().union(*columns.values())
    unknown = {word for word in seen if key(word) not in _CHOICES}
    foreign = {word for word in unknown if len(unknown) > 50 or not nearest(word, _STANDARD, 0.75)}
    counts = {field: sum(column[word] for word in foreign) for field, column in columns.items()}
    # Among shift codes, even "off" belongs to some other week's rota.
    is_rota = sum(counts.values()) > 1 and not any(_CHOICES.get(key(w)) in _PLACES for w in seen)
    dropped = [
        field
        for field, column in columns.items()
        if is_rota or counts[field] > max(1, column.total() / 5)
    ]
    if dropped:
        labels = some([quoted(staff.cell(0, field).label) for field in dropped], 7)
        report.warn(
            f"The day columns {labels} are ignored: they hold something other than on site, remote "
            "and off, such as shift codes, hours or ticks.",
            staff.headers.sheet.name,
        )
    for field in dropped:
        del staff.columns[field]
