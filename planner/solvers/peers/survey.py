"""Which outside solvers work on this machine, found out by starting each."""

from dataclasses import dataclass

from planner.solvers.backend import SolverError
from planner.solvers.peers.process import ask
from planner.solvers.peers.run import Peer

_PATIENCE_SECONDS = 20.0


@dataclass(frozen=True)
class Condition:
    """`fault` says why the solver does not work. `trial` is a licence that limits the size."""

    fault: str = ""
    trial: bool = False


def condition_of(peer: Peer) -> Condition:
    try:
        peer.require()
        return Condition(trial=ask(f"{peer.module}:describe", None, _PATIENCE_SECONDS))
    except SolverError as error:
        return Condition(fault=f"{peer.label} {error}.")
