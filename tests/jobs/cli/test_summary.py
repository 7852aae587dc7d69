import io
import sys
from dataclasses import replace
from datetime import date

import pytest

from jobs.cli import summary
from planner import GroupRule, Limit
from tests.connectors.exports.plans import (
    AWKWARD_NAMES,
    PEOPLE,
    plan_naming,
    plan_with_other_vaccinations,
    small_plan,
)


@pytest.fixture
def shown(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    for name in ("FORCE_COLOR", "TTY_COMPATIBLE"):
        monkeypatch.delenv(name, raising=False)

    def shown(plan):
        summary.print_plan(plan)
        return capsys.readouterr().out

    return shown


def line(text, start):
    return next(" ".join(row.split()) for row in text.splitlines() if row.startswith(start))


def test_people_headcounts_and_figures(shown):
    text = shown(small_plan(closed=(date(2027, 1, 22),)))
    assert line(text, "Ada") == "Ada Example Sales in+test in - test closed"
    assert line(text, "Cleo") == "Cleo Example Sales - in+test off - closed"
    assert line(text, "Everyone") == "Everyone 1 to 2 2 2 1 1 closed"
    assert all(part in text for part in ("0.001 a week", "75% lower", "not medical advice"))


def test_limits_that_differ_by_day_stand_under_the_headcounts(shown):
    plan = small_plan(closed=(date(2027, 1, 22),))
    office = replace(plan.problem.office, rules=(GroupRule(min=Limit.count(2), days=(0,)),))
    rows = shown(replace(plan, problem=replace(plan.problem, office=office))).splitlines()
    below = rows[next(n for n, row in enumerate(rows) if row.startswith("Everyone")) + 1]
    assert below.split() == ["2-3", "0-3", "0-3", "0-3"]


def test_namesakes_are_told_apart(shown):
    text = shown(small_plan(people=tuple(replace(person, name="Sam") for person in PEOPLE)))
    assert all(f"Sam ({person.id})" in text for person in PEOPLE)


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_a_name_stays_text(shown, monkeypatch, name):
    monkeypatch.setenv("COLUMNS", "160")
    assert name in shown(plan_naming(name))


def test_a_name_cannot_steer_the_terminal(shown):
    assert "\x1b" not in shown(plan_naming("\x1b[2JAda"))


def test_a_long_list_is_left_to_a_file(shown, monkeypatch):
    monkeypatch.setattr(summary, "_MOST_PEOPLE", 2)
    text = shown(small_plan())
    assert "--out" in text
    assert "Ada" not in text


def test_vaccination_leaves_no_trace(shown):
    assert shown(small_plan()) == shown(plan_with_other_vaccinations())


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_shows_on_a_terminal_only(monkeypatch, capsys, terminal):
    class Stream(io.StringIO):
        def isatty(self):
            return terminal

    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", stream := Stream())
    with summary.progress_bar("Planning") as progress:
        progress(0.5)
    assert ("50%" in stream.getvalue()) == terminal
    assert capsys.readouterr().out == ""
