"""How large an office each outside solver takes."""

from planner.solvers.peers.task import Task


def apopt_seconds(task: Task) -> float:
    choices = task.limits.may_come.size * (2 if task.model.planned else 1)
    return 0.5 + (choices / 500) ** 3
