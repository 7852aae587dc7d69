"""Random plans that keep the rules: what a plan is compared with."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from planner.arrays import Bools, Floats, Ints
from planner.limits import Limits
from planner.plan import Schedule
from planner.problem import Problem
from planner.risk import Risk, RiskModelRun

RANDOM_PLANS = 30


def random_schedules(
    problem: Problem, limits: Limits, start: Bools, seed: int = 0
) -> Iterator[Schedule]:
    """Schedules without end, by a random walk from the presence `start`, which keeps the limits.

    Any week that the rules allow is as likely as any other, so a random plan mostly has people in
    on more days than their minimum. Everybody takes all their tests, on random days, as far as
    the kits reach.
    """
    from planner.solvers.ga import random_presence

    rng = np.random.default_rng(seed)
    for on_site in random_presence(problem, limits, start, seed):
        yield Schedule(on_site, first_tests(limits, rng.random(on_site.shape)))


def first_tests(limits: Limits, rank: Floats) -> Bools:
    """As many tests as the limits allow, those of the lowest `rank` (people by days) first."""

    def lowest(candidates: Bools, most: Ints | int, axis: int | None) -> Bools:
        order = np.where(limits.must_test, -np.inf, np.where(candidates, rank, np.inf))
        place = order.argsort(axis, kind="stable").argsort(axis).reshape(rank.shape)
        return np.asarray(candidates & (place < most))

    tests = lowest(limits.may_test, limits.max_tests[:, None], axis=1)
    if limits.kits_are_scarce:
        tests = lowest(lowest(tests, limits.kits_by_day, axis=0), limits.kits, axis=None)
    return tests


def baseline_risk(problem: Problem, limits: Limits, start: Bools) -> Risk:
    """The mean risks of 30 random plans. The draws are the same whatever the solver's seed."""
    run = RiskModelRun(problem)
    risks = [run(*one) for one in islice(random_schedules(problem, limits, start), RANDOM_PLANS)]
    return Risk(
        float(np.mean([risk.mean for risk in risks])),
        float(np.mean([risk.workplace_infections for risk in risks])),
    )
