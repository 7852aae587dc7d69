"""The genetic algorithm of docs/genetic-algorithm.md. Importing this package loads numba."""

from planner.solvers.ga.runs import random_presence, run_ga, search, warm_up

__all__ = ["random_presence", "run_ga", "search", "warm_up"]
