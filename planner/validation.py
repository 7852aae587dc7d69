"""What makes an office well formed. Whether its rules can be met is another question."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

from planner.cells import Cells, cell_of
from planner.errors import Fault

if TYPE_CHECKING:
    from planner.office import Employee, Office, OfficeSettings

_RATES = ("false_negative_rate", "transmission", "vaccine_efficacy", "vaccination_rate")
_AMOUNTS = ("max_days", "tests_per_week", "risk_budget", "test_kits", "tests_per_day", "tolerance")


def office_faults(office: "Office") -> Iterator[Fault]:
    if not office.employees:
        yield Fault("", "There is nobody to plan: the list of employees is empty.")
    yield from _settings_faults(office.settings)
    working_days = len(office.settings.working_days)
    for employee in office.employees:
        yield from _employee_faults(employee, working_days)
    for identifier, count in Counter(person.id for person in office.employees).items():
        if count > 1:
            yield Fault("", f'{count} employees have the ID "{identifier}".')
    if len(office.contacts) and office.contacts.second.max() >= len(office.employees):
        yield Fault("", "A contact refers to somebody who is not among the employees.")
    for rule in office.rules:
        yield from _days_faults(rule.cells, "together", rule.together, working_days)
    yield from _reference_faults(office)


def _fault(cells: Cells, field: str, problem: str) -> Fault:
    cell = cell_of(cells, field)
    return Fault(cell.place, f'"{cell.label}" {problem}.')


def _days_faults(cells: Cells, field: str, days: int | None, working: int) -> Iterator[Fault]:
    if days is not None and not 0 <= days <= working:
        yield _fault(cells, field, f"is {days}, but the week has {working} working days")


def _settings_faults(settings: "OfficeSettings") -> Iterator[Fault]:
    cells, days = settings.cells, list(settings.working_days)
    if not days or days != sorted(set(days) & set(range(7))):
        yield _fault(cells, "working_days", "must name each day once, from Monday on")
    yield from _days_faults(cells, "min_days", settings.min_days, len(days))
    for field in _RATES:
        if not 0 <= (rate := getattr(settings, field)) <= 1:
            yield _fault(cells, field, f"is {rate:g}, but must lie between 0 and 1 (0% and 100%)")
    for field in _AMOUNTS:
        if (amount := getattr(settings, field)) is not None and not 0 <= amount < math.inf:
            yield _fault(cells, field, f"is {amount:g}, but must be 0 or more")
    for field, words in (("testing", ("planned", "random")), ("risk_model", ("daily", "paper"))):
        if (word := getattr(settings, field)) not in words:
            yield _fault(cells, field, f'is "{word}", but must be {" or ".join(words)}')


def _employee_faults(employee: "Employee", working_days: int) -> Iterator[Fault]:
    if not employee.id:
        yield Fault("", "Every employee needs an ID.")
    if len(employee.days) != 7:
        yield Fault("", f"{employee.label} needs an entry for each of Monday to Sunday.")
    yield from _days_faults(employee.cells, "min_days", employee.min_days, working_days)
    for field in ("max_days", "tests"):
        if (amount := getattr(employee, field)) is not None and amount < 0:
            yield _fault(employee.cells, field, f"is {amount}, but must be 0 or more")


def _reference_faults(office: "Office") -> Iterator[Fault]:
    named = [absence.employee for absence in office.absences]
    for rule in office.apart:
        named += [rule.first, rule.second]
        if rule.first == rule.second:
            yield Fault(cell_of(rule.cells, "first").place, "Keeping apart takes two people.")
    for identifier in sorted(set(named) - office.positions.keys()):
        yield Fault("", f'No employee has the ID "{identifier}".')
