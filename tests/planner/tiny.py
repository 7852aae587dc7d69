"""Tiny made-up offices, and brute force on them with a risk model written out afresh."""

import itertools
from typing import NamedTuple

import numpy as np

from planner import (
    Contacts,
    DayChoice,
    Employee,
    Group,
    GroupRule,
    Limit,
    Office,
    OfficeSettings,
    Problem,
    SolveOptions,
    Week,
    check,
)

WEEK = Week(2027, 3)
GA = SolveOptions(solver="ga")
QUICK = SolveOptions(solver="ga", effort=0.05)
MODES = list(itertools.product(("daily", "paper"), ("planned", "random")))
_CHOICES = dict(zip(".sroSR", DayChoice, strict=True))


def days(letters):
    """Day cells: `.` free, `s` on site, `r` remote, `o` off, and `S` or `R` for a wish."""
    return tuple(_CHOICES[letter] for letter in letters.ljust(7, "."))


def grid(*rows):
    return np.array([[digit == "1" for digit in row] for row in rows])


def rule(least=None, most=None, group=None, **more):
    """A limit is a count, or a text such as "40%"."""

    def limit(value):
        if isinstance(value, str):
            return Limit.percent(float(value.removesuffix("%")))
        return None if value is None else Limit.count(value)

    return GroupRule(group=group or Group(), min=limit(least), max=limit(most), **more)


def problem_of(people, *, pairs=None, rules=(), apart=(), absences=(), incidence=300, **more):
    """`people` is a number or a list. Without `pairs`, everybody meets everybody. Further
    keywords go to the problem, or else to the settings."""
    if isinstance(people, int):
        people = [Employee(f"P{i}") for i in range(people)]
    if pairs is None:
        pairs = [(a, b, 1.0) for a, b in itertools.combinations(range(len(people)), 2)]
    own = {key: more.pop(key) for key in ("closed", "pins", "history") if key in more}
    office = Office(
        employees=tuple(people),
        contacts=Contacts.from_pairs(pairs),
        rules=tuple(rules),
        apart=tuple(apart),
        absences=tuple(absences),
        settings=OfficeSettings(**more),
    )
    return Problem(office=office, week=WEEK, incidence=incidence, **own)


def drawn(seed, cells=("", "", "", ""), **more):
    """Four people in two teams over three days, with drawn contacts and vaccinations."""
    rng = np.random.default_rng(seed)
    people = [
        Employee(f"P{i}", team="AB"[i // 2], vaccinated=bool(rng.random() < 0.5), days=days(own))
        for i, own in enumerate(cells)
    ]
    pairs = [(a, b, rng.uniform(0.05, 1)) for a, b in itertools.combinations(range(4), 2)]
    usual = {"working_days": (0, 1, 2), "min_days": 2, "tests_per_week": 1}
    return problem_of(people, pairs=pairs, **usual | more)


def reference_risks(problem, on_site, tests):
    """Mean risk and workplace infections on dense arrays, for any stack of schedules."""
    office, (people, length) = problem.office, problem.shape
    settings, background = office.settings, problem.incidence / 7 / 100_000
    cover = [
        settings.vaccination_rate if e.vaccinated is None else e.vaccinated
        for e in office.employees
    ]
    susceptible = 1 - settings.vaccine_efficacy * np.array(cover, float)
    meeting = np.zeros((people, people))
    meeting[office.contacts.first, office.contacts.second] = office.contacts.probability
    passing = (meeting + meeting.T) * settings.transmission * susceptible[:, None]
    own = [settings.tests_per_week if e.tests is None else e.tests for e in office.employees]
    risk, total, infections = susceptible * (1 - (1 - background) ** 2), 0, 0
    for day in range(length):
        here, tested = on_site[..., day], tests[..., day]
        if settings.risk_model == "daily":
            risk = risk + (1 - risk) * susceptible * background
        if settings.testing == "random":
            tested = np.minimum(np.array(own) / length, 1) + 0 * tested
        risk = risk * (1 - tested * (1 - settings.false_negative_rate))
        caught = here * (1 - risk) * (1 - np.prod(1 - passing * (here * risk)[..., None, :], -1))
        risk = risk + caught
        total, infections = total + risk.sum(axis=-1), infections + caught.sum(axis=-1)
    return total / (people * length), infections


def objective(problem, on_site, tests):
    return reference_risks(problem, on_site, tests)[problem.office.settings.risk_model == "daily"]


def every_grid(problem):
    cells = problem.shape[0] * problem.shape[1]
    return (np.arange(2**cells)[:, None] >> np.arange(cells) & 1).reshape(-1, *problem.shape) > 0


def every_presence(problem):
    """Each grid of presence that the checker passes."""
    planned = problem.office.settings.testing == "planned"
    over = problem.grids(problem.history.published)[1] & problem.past & planned
    return np.array([one for one in every_grid(problem) if not check(problem, one, over)])


class Plans(NamedTuple):
    on_site: np.ndarray
    tests: np.ndarray
    objective: np.ndarray


def every_plan(problem):
    """Each schedule that the checker passes. No rule ties tests to presence."""
    presences, most = every_presence(problem), problem.office.settings.tests_per_week
    few = (one for one in every_grid(problem) if one.sum(axis=1).max() <= most)
    tests = np.array([one for one in few if not check(problem, presences[0], one)])
    on_site = np.repeat(presences, len(tests), axis=0)
    tests = np.tile(tests, (len(presences), 1, 1))
    return Plans(on_site, tests, objective(problem, on_site, tests))
