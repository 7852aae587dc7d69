"""A small plan written out in full, for the tests of everything that shows one."""

from dataclasses import replace
from datetime import date

import numpy as np

from planner import (
    Absence,
    Contacts,
    Employee,
    GroupRule,
    Limit,
    Office,
    OfficeSettings,
    Plan,
    Problem,
    Risk,
    Week,
)

WEEK = Week(2027, 3)
PEOPLE = (
    Employee("007", "Ada Example", "ada@example.org", "Sales", vaccinated=True),
    Employee("B", "Björn Example", "bjoern@example.org", "Legal", vaccinated=False),
    Employee("C", "Cleo Example", "cleo@example.org", "Sales"),
)
AWKWARD_NAMES = [
    "=1+1",
    "+1",
    "-1",
    "@SUM(A1)",
    "{=1+1}",
    "<r>&</r>",
    "<b>bold</b>",
    "[red]x[/blue] :smile:",
    "https://example.org",
    'A "B", C',
    "_x0041_",
]


def grid(*rows):
    return np.array([[mark == "1" for mark in row] for row in rows])


def small_plan(*, people=PEOPLE, incidence=300.0, closed=(), **settings):
    """Cleo is off on Wednesday. The risks are round figures, not those of the schedule."""
    office = Office(
        employees=people,
        contacts=Contacts([0, 0], [1, 2], [1.0, 0.5]),
        rules=(GroupRule(min=Limit.count(1), max=Limit.count(2)),),
        absences=(Absence("C", date(2027, 1, 20), date(2027, 1, 20)),),
        settings=OfficeSettings(**settings),
    )
    problem = Problem(office=office, week=WEEK, incidence=incidence, closed=closed)
    known, planned = incidence is not None, office.settings.testing == "planned"
    return Plan(
        problem=problem,
        on_site=grid("11000", "10110", "01001") & ~problem.off,
        tests=grid("10010", "00100", "01000") & ~problem.off & planned,
        solver="ga",
        status="feasible",
        risk=Risk(0.0002, 0.001) if known else None,
        baseline=Risk(0.00025, 0.004) if known else None,
    )


def plan_naming(name):
    """The small plan, with Ada's name and team replaced."""
    return small_plan(people=(replace(PEOPLE[0], name=name, team=name), *PEOPLE[1:]))


def plan_with_other_vaccinations():
    return small_plan(people=tuple(replace(p, vaccinated=not p.vaccinated) for p in PEOPLE))
