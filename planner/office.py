"""An office as its roster describes it, for any week."""

from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from functools import cached_property
from typing import Literal

from planner.cells import Cells
from planner.contacts import Contacts
from planner.errors import InputError
from planner.rules import ApartRule, Group, GroupRule
from planner.validation import office_faults

RiskModel = Literal["daily", "paper"]
Testing = Literal["planned", "random"]


class DayChoice(StrEnum):
    """What a person's day cell says."""

    FREE = ""
    ON_SITE = "on site"
    REMOTE = "remote"
    OFF = "off"
    PREFER_ON_SITE = "prefer on site"
    PREFER_REMOTE = "prefer remote"


@dataclass(frozen=True)
class Employee:
    """One person. A number left at None comes from the office's settings.

    `days` has an entry for each of Monday to Sunday. `vaccinated` is health data, and so stays
    out of the repr.
    """

    id: str
    name: str = ""
    email: str = ""
    team: str = ""
    room: str = ""
    tags: tuple[str, ...] = ()
    vaccinated: bool | None = field(default=None, repr=False)
    min_days: int | None = None
    max_days: int | None = None
    tests: int | None = None
    days: tuple[DayChoice, ...] = (DayChoice.FREE,) * 7
    cells: Cells = field(default_factory=dict, compare=False, repr=False)

    @property
    def label(self) -> str:
        """What to call this person."""
        return self.name or self.id


@dataclass(frozen=True)
class Absence:
    """An employee, by ID, is off from `first` to `last`, both included."""

    employee: str
    first: date
    last: date


@dataclass(frozen=True, kw_only=True)
class OfficeSettings:
    """The `Settings` sheet. Rates are fractions of 1.

    The paper's symbols: `transmission` is beta, `false_negative_rate` FN, `tests_per_week` TC.
    Their defaults and `vaccine_efficacy` are those of its section 5; the rest are assumptions.

    `risk_budget` is the workplace infections accepted per 100 employees a week. `test_kits` is
    the office's weekly stock and `tests_per_day` its daily cap. `tolerance` is how far above the
    best risk a plan may go for steady weeks, wishes and taking turns.
    """

    min_days: int = 2
    max_days: int | None = None
    tests_per_week: int = 2
    false_negative_rate: float = 0.2
    transmission: float = 0.1
    vaccine_efficacy: float = 0.85
    vaccination_rate: float = 0.0
    testing: Testing = "planned"
    risk_model: RiskModel = "daily"
    working_days: tuple[int, ...] = (0, 1, 2, 3, 4)
    risk_budget: float | None = None
    test_kits: int | None = None
    tests_per_day: int | None = None
    tolerance: float = 0.05
    steady_weeks: bool = True
    cells: Cells = field(default_factory=dict, compare=False, repr=False)


@dataclass(frozen=True, kw_only=True)
class Office:
    """People, contacts and rules. Checked when built; copy it with `dataclasses.replace`."""

    employees: tuple[Employee, ...]
    contacts: Contacts = field(default_factory=Contacts)
    contacts_estimated: bool = False
    rules: tuple[GroupRule, ...] = ()
    apart: tuple[ApartRule, ...] = ()
    absences: tuple[Absence, ...] = ()
    settings: OfficeSettings = field(default_factory=OfficeSettings)

    def __post_init__(self) -> None:
        if faults := list(office_faults(self)):
            raise InputError(faults)

    @cached_property
    def positions(self) -> dict[str, int]:
        """Each ID's position in `employees`."""
        return {employee.id: position for position, employee in enumerate(self.employees)}

    def members(self, group: Group) -> dict[str, list[int]]:
        """The positions of a group's members, by its name. "Each team" gives every team."""
        if group.kind == "everyone":
            return {"Everyone": list(range(len(self.employees)))}
        if group.kind in ("each team", "each room"):
            return self._groups[group.kind.removeprefix("each ")]
        return {group.name: self._groups[group.kind].get(group.name, [])}

    @cached_property
    def _groups(self) -> dict[str, dict[str, list[int]]]:
        groups: dict[str, dict[str, list[int]]] = {"team": {}, "room": {}, "tag": {}}
        for position, person in enumerate(self.employees):
            named = {"team": [person.team], "room": [person.room], "tag": person.tags}
            for kind, names in named.items():
                for name in filter(None, dict.fromkeys(names)):
                    groups[kind].setdefault(name, []).append(position)
        return groups
