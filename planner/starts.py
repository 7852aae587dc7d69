"""Schedules to start a search from."""

import numpy as np

from planner.arrays import Bools
from planner.baseline import first_tests
from planner.feasibility import find_presence
from planner.limits import Limits
from planner.plan import Schedule


def keeps_limits(limits: Limits, on_site: Bools) -> bool:
    days = on_site.sum(axis=1)
    if not (
        np.all((limits.must_come <= on_site) & (on_site <= limits.may_come))
        and np.all((limits.min_days <= days) & (days <= limits.max_days))
        and days.sum() >= limits.total_days
    ):
        return False
    for group in limits.groups:
        count = on_site[group.members].sum(axis=0)
        together = np.count_nonzero(group.together_on & (count >= group.available))
        if np.any((count < group.least) | (count > group.most)) or together < group.together:
            return False
    return True


def with_tests(limits: Limits, on_site: Bools, liked: Bools | None = None) -> Schedule:
    """Add tests within the limits: the `liked` ones first, then the first days on site."""
    rank = np.arange(on_site.shape[1]) + 10.0 * ~on_site
    return Schedule(on_site, first_tests(limits, rank if liked is None else rank - 100 * liked))


def fitted(limits: Limits, schedule: Schedule) -> Schedule:
    """A schedule bent as little as may be to each person's own limits. Groups are not looked at."""
    score = schedule.on_site + 2.0 * limits.must_come - 4.0 * ~limits.may_come
    place = (-score).argsort(axis=1, kind="stable").argsort(axis=1)
    days = np.clip((score > 0).sum(axis=1), limits.min_days, limits.max_days)
    on_site = place < days[:, None]
    tests = with_tests(limits, on_site, schedule.tests).tests
    return Schedule(on_site, tests & (schedule.tests | limits.must_test))


def nearest_feasible(limits: Limits, wanted: Schedule) -> Schedule | None:
    """The schedule within all limits that differs from `wanted` on the fewest days."""
    on_site: Bools | None = fitted(limits, wanted).on_site
    if on_site is None or not keeps_limits(limits, on_site):
        on_site = find_presence(limits, np.where(wanted.on_site, 1.0, -1.0))
    return None if on_site is None else with_tests(limits, on_site, wanted.tests)
