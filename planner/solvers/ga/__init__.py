"""The genetic algorithm. docs/genetic-algorithm.md describes it. Importing this package loads numba."""

from planner.solvers.ga.runs import random_presence, run_ga, search, warm_up

__all__ = ["random_presence", "run_ga", "search", "warm_up"]
