"""How the Friday job stands."""

from dataclasses import dataclass
from datetime import datetime

from connectors.store.records import UNSENT, MailRecord, RunRecord
from jobs.heartbeat import scheduler_running
from jobs.home import Home
from jobs.schedule import next_due
from jobs.weeks import draft_weeks
from planner import Week


@dataclass(frozen=True)
class Status:
    """`next_run` is now where one is overdue. It happens only while a scheduler is running."""

    last_run: RunRecord | None
    next_run: datetime
    scheduler_running: bool
    unsent: tuple[MailRecord, ...]
    drafts: tuple[Week, ...]


def runs(home: Home, most: int = 50) -> tuple[RunRecord, ...]:
    """Newest first."""
    with home.store.read() as tables:
        return tuple(tables.runs.newest(most))


def status(home: Home) -> Status:
    with home.store.read() as tables:
        last_run, unsent = tables.runs.last(), tuple(tables.mails.find(state=UNSENT))
    next_run = max(next_due(home).at, home.now())
    return Status(last_run, next_run, scheduler_running(home.folder), unsent, draft_weeks(home))
