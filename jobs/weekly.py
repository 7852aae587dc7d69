"""The Friday job: pull the incidence, plan next week, mail the schedule."""

import math
from dataclasses import replace

from jobs.delivery import Delivery, deliver
from jobs.home import Home
from jobs.journal import Outcome, carry_out, new_revision, unchanged
from jobs.letters import close_failures, queue_failure, queue_summary
from jobs.planning import Progress, first_open_day, gather, propose, reported_absences
from jobs.publishing import store_proposal
from jobs.readings import Incidence, pull_incidence
from jobs.retention import forget_old_data
from jobs.weeks import StoredPlan, current_plan
from planner import InputError, Week
from planner.whatif import Tweaks


def run(
    home: Home,
    *,
    week: Week | None = None,
    trigger: str = "dashboard",
    progress: Progress | None = None,
) -> Outcome:
    """Plans next week unless its inputs are as before, and sends all that is unsent.

    A failure is recorded and mailed to the managers before it is raised.
    """
    require_set_up(home)
    with home.exclusively():
        return run_holding_the_lock(home, week or home.next_week(), trigger, progress)


def run_holding_the_lock(
    home: Home, week: Week, trigger: str, progress: Progress | None = None
) -> Outcome:
    def work() -> Outcome:
        forget_old_data(home)
        return _plan(home, week, progress, is_retry=trigger == "retry")

    def tell_managers(reason: str) -> None:
        with home.store.write() as tables:
            queue_failure(home, tables, week, reason)
        deliver(home)

    return carry_out(home, week, trigger, work, tell_managers)


def rehearse(home: Home, *, progress: Progress | None = None) -> Outcome:
    """What `run` would do. Nothing is stored or sent: the delivery counts the mails as waiting."""
    require_set_up(home)
    with home.store.rehearsal() as store:
        outcome = _plan(replace(home, store=store), home.next_week(), progress, is_retry=False)
        with store.read() as tables:
            unsent = tables.mails.find(week=outcome.week, state=("waiting", "refused"))
    return replace(outcome, delivery=Delivery(waiting=len(unsent)))


def require_set_up(home: Home) -> None:
    if not home.is_set_up:
        raise InputError(
            f'{home.folder} has no safeweek.toml and no roster. Run "safeweek init" to start a '
            "home there, or point SAFEWEEK_HOME at your home folder."
        )


def _plan(home: Home, week: Week, progress: Progress | None, *, is_retry: bool) -> Outcome:
    inputs = gather(home, week, reported_absences(home))
    current = current_plan(home, week)
    incidence = pull_incidence(home, once_a_day=is_retry)
    if current and current.inputs == inputs.digest:
        return _leave(home, current, incidence)
    proposal = propose(
        home,
        inputs,
        incidence,
        tweaks=current.tweaks if current else Tweaks(),
        keep_before=first_open_day(home, week),
        progress=progress,
    )
    with home.store.write() as tables:
        close_failures(tables, week)
        return new_revision(store_proposal(home, tables, proposal, draft=home.settings.approval))


def _leave(home: Home, current: StoredPlan, incidence: Incidence) -> Outcome:
    with home.store.write() as tables:
        close_failures(tables, current.week)
        queue_summary(home, tables, current)
    planned, now = current.plan.problem.incidence, incidence.value
    same = planned is not None and now is not None and math.isclose(planned, now)
    if now is None or same or current.tweaks.incidence is not None:
        return unchanged(current)
    was = "an unknown one" if planned is None else f"{planned:g}"
    return unchanged(
        current,
        f"The incidence is now {now:g}, and the week was planned with {was}. To plan with the "
        f'new figure, run "safeweek replan --week {current.week}".',
    )
