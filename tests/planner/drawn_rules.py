"""Small problems with rules of every kind drawn at random. Many of them clash."""

import numpy as np

from planner import Absence, ApartRule, Employee, Group, History, PersonWeek
from tests.planner.tiny import MODES, WEEK, days, problem_of, rule

_GROUPS = [Group(), Group("each team"), Group("each room"), Group("team", "A"), Group("tag", "T")]


def any_problem(seed, people=3, length=3, *, history=True):
    rng = np.random.default_rng(seed)

    def pick(*values):
        return values[rng.integers(len(values))]

    def rarely(*values):
        return pick(*values) if rng.random() < 0.3 else None

    def weekdays():
        return tuple(day for day in range(length) if rng.random() < 0.5)

    employees = [
        Employee(
            f"P{i}",
            team="A" if i == 0 else pick("A", "B", ""),
            room=pick("1", "2"),
            tags=("T",) * (i % 2 == 0),
            vaccinated=pick(True, False, None),
            min_days=rarely(0, 1, 2),
            max_days=rarely(2, 3),
            tests=rarely(0, 1),
            days=days("".join(pick(*"........sro") for _ in range(length))),
        )
        for i in range(people)
    ]
    rules = [
        rule(
            rarely(1, 2, "30%", "50%"),
            rarely(1, 2, "50%", "70%"),
            pick(*_GROUPS),
            together=rarely(1, 2),
            days=rarely(weekdays()),
        )
        for _ in range(rng.integers(3))
    ]
    published = {person.id: PersonWeek(weekdays(), weekdays()[:1]) for person in employees[1:]}
    risk_model, testing = pick(*MODES)
    earlier = rarely(History(published=published, keep_before=WEEK.day(pick(0, 1, 2))))
    return problem_of(
        employees,
        pairs=[(a, b, rng.random()) for a in range(people) for b in range(a) if rng.random() < 0.8],
        rules=rules,
        apart=rarely([ApartRule("P0", "P1")]) or (),
        absences=rarely([Absence("P2", WEEK.day(1), WEEK.day(pick(1, 2)))]) or (),
        closed=rarely((WEEK.day(0),), (WEEK.day(2),)) or (),
        history=(history and earlier) or History(),
        working_days=tuple(range(length)),
        min_days=pick(1, 2),
        tests_per_week=1,
        test_kits=rarely(0, 1, 2),
        tests_per_day=rarely(1),
        risk_model=risk_model,
        testing=testing,
    )
