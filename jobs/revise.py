"""Changing a planned week by hand: approving its draft, and planning it again."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from connectors.store.database import Tables
from connectors.store.records import AbsenceRecord
from jobs.home import Home
from jobs.journal import Outcome, carry_out, new_revision, unchanged
from jobs.planning import (
    Progress,
    Proposal,
    first_open_day,
    gather,
    keeps_past_days,
    propose,
    reported_absences,
)
from jobs.publishing import publish_draft, store_proposal
from jobs.readings import pull_incidence
from jobs.weeks import StoredPlan, draft_weeks, required_plan
from planner import Absence, InputError, RuleClashError, Week
from planner.whatif import Tweaks


def approve(home: Home, week: Week | None = None, *, revision: int | None = None) -> Outcome:
    """Publishes a week's draft. With `revision`, only if that is still the one that waits."""
    drafts = draft_weeks(home)
    if week is None and len(drafts) > 1:
        raise InputError(f"Say which week to approve: {' or '.join(map(str, drafts))}.")
    week = required_plan(home, week or next(iter(drafts), None)).week
    with home.exclusively():
        current = required_plan(home, week)
        if revision not in (None, current.revision):
            raise InputError(
                f"{week} has changed: it is at revision {current.revision} now, not {revision}. "
                "Look at it again."
            )
        return carry_out(home, week, "approval", lambda: _approve(home, current))


def _approve(home: Home, current: StoredPlan) -> Outcome:
    if current.state == "published":
        return unchanged(current)
    if current.plan.days[-1] < home.today():
        raise InputError(f"{current.week} is over, so its draft is not sent.")
    made_today = home.local(current.created_at).date() == home.today()
    if not (made_today or keeps_past_days(home, current.plan)):
        fresh = _replan(home, current, (), (), drop_scenario=False, progress=None)
        why = "The draft would have changed days that are over, so a new one was made."
        return replace(fresh, message=f"{why} {fresh.message}")
    with home.store.write() as tables:
        return new_revision(publish_draft(home, tables, current))


def replan(
    home: Home,
    week: Week,
    *,
    off: Sequence[Absence] = (),
    back: Sequence[str] = (),
    drop_scenario: bool = False,
    progress: Progress | None = None,
) -> Outcome:
    """Revises a week with today's roster and incidence, moving as few people as it can.

    The absences in `off` are remembered for all later runs, and those of the IDs in `back` are
    forgotten from this week on. Where no plan results, nothing is remembered or forgotten.
    """
    required_plan(home, week)

    def work() -> Outcome:
        current = required_plan(home, week)
        return _replan(home, current, off, back, drop_scenario=drop_scenario, progress=progress)

    with home.exclusively():
        return carry_out(home, week, "replan", work)


def _replan(
    home: Home,
    current: StoredPlan,
    off: Sequence[Absence],
    back: Sequence[str],
    *,
    drop_scenario: bool,
    progress: Progress | None,
) -> Outcome:
    week, before = current.week, reported_absences(home)
    kept = _ended(before, back, max(week.monday, home.today()))
    absences = list(dict.fromkeys([*kept, *off]))
    inputs = gather(home, week, absences)
    for identifier in {away.employee for away in off} - inputs.problem.office.positions.keys():
        raise InputError(f'The roster has nobody with the ID "{identifier}" in {week}.')
    incidence, tweaks = pull_incidence(home), Tweaks() if drop_scenario else current.tweaks
    same_figure = tweaks.incidence is not None or incidence.value == current.plan.problem.incidence
    if inputs.digest == current.inputs and tweaks == current.tweaks and same_figure:
        with home.store.write() as tables:
            _remember(tables, absences)
        return unchanged(current)

    def plan_from(day: date | None) -> Proposal:
        return propose(home, inputs, incidence, tweaks=tweaks, keep_before=day, progress=progress)

    earliest = first_open_day(home, week)
    first_off = min((away.first for away in off), default=None)
    if earliest and (back or (first_off and first_off < earliest)):
        earliest = home.today()
    only_off = first_off and not (back or drop_scenario)
    start = earliest
    if first_off and only_off and gather(home, week, before).digest == current.inputs:
        start = max(first_off, earliest or week.monday)
    try:
        proposal = plan_from(start)
    except RuleClashError:
        if start == earliest:
            raise
        proposal = plan_from(earliest)
    proposal = replace(proposal, origin="replan")
    with home.store.write() as tables:
        _remember(tables, absences)
        return new_revision(store_proposal(home, tables, proposal, draft=home.settings.approval))


def _ended(absences: list[Absence], people: Sequence[str], day: date) -> list[Absence]:
    """The absences, with those of these people ending before a day."""
    eve = date.fromordinal(day.toordinal() - 1)
    cut = [replace(a, last=min(a.last, eve)) if a.employee in people else a for a in absences]
    return [away for away in cut if away.first <= away.last]


def _remember(tables: Tables, absences: list[Absence]) -> None:
    tables.absences.delete()
    for away in absences:
        tables.absences.add(AbsenceRecord(employee=away.employee, first=away.first, last=away.last))


def follow_absences(home: Home, week: Week, progress: Progress | None = None) -> Outcome:
    """Revises a later week if, and only if, a changed absence reaches into it."""

    def work() -> Outcome:
        current = required_plan(home, week)
        if gather(home, week, reported_absences(home)).digest == current.inputs:
            return unchanged(current)
        return _replan(home, current, (), (), drop_scenario=False, progress=progress)

    with home.exclusively():
        return carry_out(home, week, "replan", work)
