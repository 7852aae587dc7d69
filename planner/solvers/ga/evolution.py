"""The memetic algorithm: a small population whose children are improved by annealing.

Recipes are drawn on the calling thread and each child has its own random stream, so the result
is the same on any number of cores.
"""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass

import numpy as np

from planner.solvers.ga import kernels, variation
from planner.solvers.ga.children import Clock, Individual, Recipe, as_it_is, polished, raise_child
from planner.solvers.ga.model import OUT, Masks, Model, new_state


@dataclass
class Tuning:
    founder_hot: float = 2.5
    cold: float = 0.12
    hot: tuple = (0.3, 1.5)
    founder_share: float = 0.25
    child_sweeps: int = 40
    population: int = 16
    mix: tuple = (0.05, 0.4, 0.2, 0.1, 0.2, 0.05)
    gamma: float = 0.5
    gap: float = 0.1
    least_founder: int = 100


T = Tuning()


def sweeps_for(people: int, effort: float) -> int:
    """The budget of work, in rounds in which everybody chooses a week."""
    return max(40, round(effort * min(1500 * people, 120_000, 20_000 + 10_000_000 / people)))


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Evolution:
    def __init__(
        self, model: Model, sweeps: int, seed: int, clock: Clock, progress: Callable[[float], None]
    ) -> None:
        self._model, self._sweeps, self._clock, self._progress = model, sweeps, clock, progress
        self._rng = np.random.default_rng(seed)
        self._people = len(model.network.susceptible)
        self._unit = 1.0
        self._care = 0.0

    def run(self, starts: Sequence[tuple[Masks, Masks]], *, warm: bool) -> Individual:
        model = self._model
        self._unit = self._calibrate(*starts[0])
        given = [as_it_is(model, *start, self._unit) for start in starts]
        if model.wants.active:
            self._care = max(model.wants.cap - given[0].fitness.risk, self._unit) / self._people
        size = int(
            np.clip(
                self._sweeps * T.founder_share // max(T.least_founder, 2 * self._people),
                2,
                T.population,
            )
        )
        sweeps = int(self._sweeps * T.founder_share / size)
        if self._people > 1000:
            size, sweeps = 2, int(self._sweeps * 0.45)
        with ThreadPoolExecutor(_cores()) as pool:
            try:
                founders = [
                    self._founder(
                        given[k % len(given)], sweeps, warm and k < max(len(given), size // 2)
                    )
                    for k in range(size)
                ]
                population = self._survivors(given + self._raise(pool, founders), size)
                spent = size * sweeps
                while spent < self._sweeps and not self._clock.is_up():
                    recipes = [self._child(population) for _ in range(size)]
                    population = self._survivors(population + self._raise(pool, recipes), size)
                    spent += sum(recipe.sweeps + 10 for recipe in recipes)
            finally:
                self._clock.stopped, was = True, self._clock.cut_short
        self._clock.stopped, self._clock.cut_short = False, was
        return min(
            (polished(model, one, self._clock) for one in population[:4]),
            key=lambda one: one.fitness,
        )

    def _calibrate(self, week: Masks, tests: Masks) -> float:
        model, network = self._model, self._model.network
        state = new_state(model, week, tests, 0)
        kernels.run(
            model,
            state,
            kernels.plain_order(kernels.VARY | kernels.ANNEAL, state, 2)._replace(
                how=variation.SCRAMBLE
            ),
        )
        present = np.bitwise_count(state.week) @ network.susceptible
        level = state.signal[:, :OUT].sum() * state.signal[:, OUT:].sum() / max(present, 1e-9) ** 2
        v = network.volatility
        typical = np.median(v[v > 0]) if v.any() else 1.0
        v[:] = np.maximum(v / typical, 0.01) ** T.gamma
        return float(level * typical) or 1e-3

    def _between(self, low: float, high: float) -> float:
        return float(low * (high / low) ** self._rng.random())

    def _founder(self, start: Individual, sweeps: int, warm: bool) -> Recipe:
        hot = self._between(*T.hot) if warm else T.founder_hot
        how = variation.NOTHING if warm else variation.SCRAMBLE
        return self._recipe(start, start, how, 0, sweeps, hot, self._care * self._between(1, 300))

    def _child(self, population: list[Individual]) -> Recipe:
        parent, mate = (population[k] for k in self._rng.integers(len(population), size=2))
        how = int(np.searchsorted(np.cumsum(T.mix), self._rng.random() * sum(T.mix)))
        size = round(self._between(min(4, self._people), max(4, self._people * 0.6)))
        hot = T.founder_hot if how == variation.SCRAMBLE else self._between(*T.hot)
        care = (parent.care or self._care) * self._between(0.7, 2.5)
        return self._recipe(parent, mate, how, size, T.child_sweeps, hot, care)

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
        seed = int(self._rng.integers(2**63))
        return Recipe(
            parent, mate, how, size, sweeps, hot * self._unit, T.cold * self._unit, care, seed
        )

    def _raise(self, pool: ThreadPoolExecutor, recipes: list[Recipe]) -> list[Individual]:
        futures = [pool.submit(raise_child, self._model, recipe, self._clock) for recipe in recipes]
        while True:
            pending = wait(futures, timeout=0.2).not_done
            self._progress(min(1.0, self._clock.visits / (self._sweeps * self._people)))
            if not pending:
                return [future.result() for future in futures]

    def _survivors(self, candidates: list[Individual], size: int) -> list[Individual]:
        kept: list[Individual] = []
        gap = max(1, T.gap * self._people)
        for one in sorted(candidates, key=lambda one: one.fitness):
            if all(np.count_nonzero(one.week != other.week) >= gap for other in kept):
                kept.append(one)
                if len(kept) == size:
                    break
        return kept
