"""The memetic algorithm: a small population whose children are improved by annealing.

Recipes are drawn on the calling thread and each child has its own random stream, so the result
is the same on any number of cores.
"""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from planner.solvers.ga import kernels, variation
from planner.solvers.ga.children import Clock, Individual, Recipe, as_it_is, polished, raise_child
from planner.solvers.ga.model import OUT, Masks, Model, new_state

# Temperatures are in units of a typical person's stake. See `_stake`.
_MELTED, _COLD = 2.5, 0.12
_REHEATED = 0.3, 1.5
_MOST_INDIVIDUALS = 16
_FOUNDERS_SHARE = 0.25
_LEAST_FOUNDER_SWEEPS = 100
_CHILD_SWEEPS = 40
_SWEEPS_TO_FINISH = 10
"""About what a child's quench and trades cost."""
_LEAST_DIFFERENCE = 0.1
"""The share of people whose weeks must differ between any two survivors."""
_POLISHED = 4
_LARGE = 1000
_MIX = {
    variation.NOTHING: 0.05,
    variation.CROSSOVER: 0.4,
    variation.SWAP_IN_CIRCLE: 0.2,
    variation.SWAP_IN_GROUP: 0.1,
    variation.NEW_WEEK: 0.2,
    variation.SCRAMBLE: 0.05,
}


def sweeps_for(people: int, effort: float) -> int:
    """The budget of work, in rounds in which everybody chooses a week."""
    return max(40, round(effort * min(1500 * people, 120_000, 20_000 + 10_000_000 / people)))


def _founding(people: int, sweeps: int) -> tuple[int, int]:
    """The size of the population, and the sweeps that each founder is annealed for."""
    if people > _LARGE:
        return 2, int(sweeps * 0.45)
    share = sweeps * _FOUNDERS_SHARE
    size = int(np.clip(share // max(_LEAST_FOUNDER_SWEEPS, 2 * people), 2, _MOST_INDIVIDUALS))
    return size, int(share / size)


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _stake(model: Model, week: Masks, tests: Masks) -> float:
    """About how much the choice of a week changes the risk for a person of volatility 1."""
    state = new_state(model, week, tests, 0)
    order = kernels.plain_order(kernels.VARY | kernels.ANNEAL, state, 2)
    kernels.run(model, state, order._replace(how=variation.SCRAMBLE))
    present = max(np.bitwise_count(state.week) @ model.network.susceptible, 1e-9)
    level = state.signal[:, :OUT].sum() * state.signal[:, OUT:].sum() / present**2
    return float(level * model.network.typical_bond) or 1e-3


class Evolution:
    """One search of so many sweeps."""

    def __init__(
        self, model: Model, sweeps: int, seed: int, clock: Clock, progress: Callable[[float], None]
    ) -> None:
        self._model, self._sweeps, self._clock, self._progress = model, sweeps, clock, progress
        self._rng = np.random.default_rng(seed)
        self._people = len(model.network.susceptible)
        self._unit = 1.0
        self._care = 0.0

    def run(self, starts: Sequence[tuple[Masks, Masks]], *, warm: bool) -> Individual:
        """The best found. With `warm`, half of the founders stay near the starts."""
        model = self._model
        self._unit = _stake(model, *starts[0])
        given = [as_it_is(model, *start, self._unit) for start in starts]
        if model.wants.active:
            self._care = max(model.wants.cap - given[0].fitness.risk, self._unit) / self._people
        with ThreadPoolExecutor(_cores()) as pool:
            try:
                population = self._evolve(pool, given, warm)
            except BaseException:
                self._clock.stopped = True
                raise
        finalists = (polished(model, one, self._clock) for one in population[:_POLISHED])
        return min(finalists, key=lambda one: one.fitness)

    def _evolve(
        self, pool: ThreadPoolExecutor, given: list[Individual], warm: bool
    ) -> list[Individual]:
        size, sweeps = _founding(self._people, self._sweeps)
        near = max(len(given), size // 2) if warm else 0
        founders = [self._founder(given[k % len(given)], sweeps, k < near) for k in range(size)]
        population = self._survivors(given + self._raise(pool, founders), size)
        spent = size * sweeps
        while spent < self._sweeps and not self._clock.is_up():
            recipes = [self._child(population) for _ in range(size)]
            population = self._survivors(population + self._raise(pool, recipes), size)
            spent += sum(recipe.sweeps + _SWEEPS_TO_FINISH for recipe in recipes)
        return population

    def _between(self, low: float, high: float) -> float:
        """A draw that is uniform on a logarithmic scale."""
        return float(low * (high / low) ** self._rng.random())

    def _founder(self, start: Individual, sweeps: int, near: bool) -> Recipe:
        hot = self._between(*_REHEATED) if near else _MELTED
        how = variation.NOTHING if near else variation.SCRAMBLE
        return self._recipe(start, start, how, 0, sweeps, hot, self._care * self._between(1, 300))

    def _child(self, population: list[Individual]) -> Recipe:
        parent, mate = (population[k] for k in self._rng.integers(len(population), size=2))
        how = list(_MIX)[np.searchsorted(np.cumsum(list(_MIX.values()))[:-1], self._rng.random())]
        size = round(self._between(min(4, self._people), max(4, self._people * 0.6)))
        hot = _MELTED if how == variation.SCRAMBLE else self._between(*_REHEATED)
        care = (parent.care or self._care) * self._between(0.7, 2.5)
        return self._recipe(parent, mate, how, size, _CHILD_SWEEPS, hot, care)

    def _recipe(
        self,
        parent: Individual,
        mate: Individual,
        how: int,
        size: int,
        sweeps: int,
        hot: float,
        care: float,
    ) -> Recipe:
        seed, unit = int(self._rng.integers(2**63)), self._unit
        return Recipe(parent, mate, how, size, sweeps, hot * unit, _COLD * unit, care, seed)

    def _raise(self, pool: ThreadPoolExecutor, recipes: list[Recipe]) -> list[Individual]:
        futures = [pool.submit(raise_child, self._model, recipe, self._clock) for recipe in recipes]
        while True:
            pending = wait(futures, timeout=0.2).not_done
            self._progress(min(1.0, self._clock.visits / (self._sweeps * self._people)))
            if not pending:
                return [future.result() for future in futures]

    def _survivors(self, candidates: list[Individual], size: int) -> list[Individual]:
        """The fittest, leaving out any that is too like a fitter one."""
        kept: list[Individual] = []
        gap = max(1, _LEAST_DIFFERENCE * self._people)
        for one in sorted(candidates, key=lambda one: one.fitness):
            if all(np.count_nonzero(one.week != other.week) >= gap for other in kept):
                kept.append(one)
                if len(kept) == size:
                    break
        return kept
