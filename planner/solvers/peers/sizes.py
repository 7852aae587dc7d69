"""How large an office each outside solver takes. A cell is one person's working day."""

TRIAL_SIZE = 2000
"""The most variables, and the most rows, that the licence bundled with gurobipy admits."""

# APOPT's time grows with the square of the cells. These are rough fits on the benchmarks' offices.
_APOPT_START_SECONDS = 0.5
_WARM_CELLS_IN_A_SECOND, _COLD_CELLS_IN_A_SECOND = 300, 200


def trial_cells(*, planned: bool) -> int:
    """As many as the bundled licence has variables for. Many rules may need too many rows."""
    return TRIAL_SIZE // (5 if planned else 3)


def apopt_seconds(cells: int) -> float:
    """From a good schedule, and so about the least that it needs."""
    return _APOPT_START_SECONDS + (cells / _WARM_CELLS_IN_A_SECOND) ** 2


def apopt_cells(seconds: float) -> int:
    """What it gets through in that time without a warm start."""
    return int(_COLD_CELLS_IN_A_SECOND * (seconds - _APOPT_START_SECONDS) ** 0.5)
