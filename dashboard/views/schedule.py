"""The Schedule page: one week's plan."""

import streamlit as st

from connectors.calendar import plan_calendar
from connectors.exports import phrases, plan_csv, plan_workbook
from connectors.exports.phrases import count, number
from dashboard import session
from dashboard.charts.presence import headcount_chart
from dashboard.charts.risk import ranked_bars
from dashboard.grid import show_schedule
from dashboard.parts import XLSX, card, day_labels, filter_people, heading, moment, names, pick_week
from dashboard.questions import show_reason
from dashboard.text import bullets, plain, show_warnings
from jobs.home import Home
from jobs.publishing import audience
from jobs.revise import approve
from jobs.weeks import StoredPlan, calendar_key
from planner import Plan
from planner.figures import everyone_on_site_risk, headcounts

_PERSON, _DAY = "why-person", "why-day"


def show(home: Home) -> None:
    row = heading("Schedule")
    if (stored := pick_week(home, row)) is None:
        return
    plan = stored.plan
    with row:
        _downloads(home, stored)
    with st.container():
        _state(home, stored)
        show_warnings((*plan.warnings, *stored.warnings))
    _key_figures(home, stored)
    _people(home, plan)
    left, right = st.columns(2)
    with left:
        _headcount(plan)
    with right:
        _risks(plan)
    with st.expander("More about this plan"):
        st.markdown(
            "\n".join(f"- **{label}:** {plain(text)}" for label, text in phrases.facts(plan))
        )
        if plan.notes:
            st.markdown(bullets(plan.notes))


def _downloads(home: Home, stored: StoredPlan) -> None:
    plan, name = stored.plan, f"safeweek-{stored.week}"

    def calendar() -> bytes:
        key = calendar_key(home)
        return plan_calendar(
            plan, stamp=stored.created_at, revision=stored.revision, office_key=key
        )

    notes = [stored.incidence_text(home.today())]
    files = {
        "Excel": (lambda: plan_workbook(plan, notes=notes), "xlsx", XLSX),
        "CSV": (lambda: plan_csv(plan), "csv", "text/csv"),
        "Calendar": (calendar, "ics", "text/calendar"),
    }
    for label, (make, ending, mime) in files.items():
        st.download_button(
            label, make, f"{name}.{ending}", mime, icon=":material/download:", on_click="ignore"
        )


def _state(home: Home, stored: StoredPlan) -> None:
    about = f"{phrases.week_title(stored.plan)}. Revision {stored.revision}"
    about += f", made {moment(home, stored.created_at)}"
    if stored.origin == "scenario":
        about += f' from the scenario "{stored.label}"' if stored.label else " from a scenario"
    if stored.state != "draft":
        st.markdown(f":green-badge[:material/check: Published] :gray[{plain(about)}.]")
        return
    st.markdown(f":orange-badge[:material/edit: Draft] :gray[{plain(about)}.]")
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        mails = audience(home, stored.plan).describe()
        st.markdown(f"**This draft waits for your approval.** {plain(mails)}", width="stretch")
        # The key makes a click count only for the draft that was on screen.
        pressed = st.button("Approve and send", type="primary", key=f"approve-{stored.id}")
    if pressed:
        with session.errors_explained(), st.spinner("Sending"):
            session.announce_outcome(approve(home, stored.week, revision=stored.revision))
            st.rerun()


def _key_figures(home: Home, stored: StoredPlan) -> None:
    plan = stored.plan
    people, risk, baseline = len(plan.on_site), plan.risk, plan.baseline
    days = int(plan.on_site.sum())
    against = phrases.UNKNOWN
    if risk and baseline:
        against = phrases.change(risk.workplace_infections, baseline.workplace_infections)
    figures = {
        "Days on site": (f"{days:,}", f"{days / people:.1f} a person, {count(people, 'employee')}"),
        "Infections at work": (
            number(risk.workplace_infections if risk else None, 2),
            "expected in this week",
        ),
        "Risk against a random plan": (against, "under the same rules"),
        "Incidence": (number(plan.problem.incidence, 4), "cases per 100,000 in 7 days"),
    }
    for column, (label, (value, unit)) in zip(st.columns(4), figures.items(), strict=True):
        column.metric(label, value, unit, delta_color="off", delta_arrow="off", border=True)
    credit = stored.reading.credit if stored.reading else ""
    st.caption(plain(f"{stored.incidence_text(home.today())} {credit}"))


def _people(home: Home, plan: Plan) -> None:
    employees, days = plan.problem.office.employees, day_labels(plan)
    with st.container(horizontal=True, vertical_alignment="center"):
        people = filter_people(plan, "schedule")
        st.caption(f"{len(people):,} of {count(len(employees), 'employee')}")

    def pick(person: int, day: int) -> None:
        st.session_state[_PERSON], st.session_state[_DAY] = employees[person].id, days[day]

    with st.container():
        if people:
            show_schedule(plan, people, pick)
        else:
            st.info("Nobody matches this search.")
    _why(home, plan)


def _why(home: Home, plan: Plan) -> None:
    employees, days = plan.problem.office.employees, day_labels(plan)
    called = dict(zip((person.id for person in employees), names(employees), strict=True))
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.subheader("Why this day?", anchor=False, width="content")
            person = st.selectbox(
                "Person",
                list(called),
                index=None,
                format_func=called.__getitem__,
                key=_PERSON,
                placeholder="Choose a person",
                label_visibility="collapsed",
                width=280,
            )
            day = st.selectbox("Day", days, key=_DAY, label_visibility="collapsed", width=160)
        if person is not None:
            show_reason(home, plan, person, plan.days[days.index(day)])


def _headcount(plan: Plan) -> None:
    groups = headcounts(plan)
    with st.container(border=True, height="stretch"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.subheader("People on site", anchor=False)
            chosen = st.selectbox(
                "Group",
                range(len(groups)),
                format_func=lambda i: f"{groups[i].group} ({groups[i].size:,})",
                label_visibility="collapsed",
                disabled=len(groups) == 1,
                width=220,
            )
        chart = headcount_chart(groups[chosen], day_labels(plan))
        st.altair_chart(chart, width="stretch", alt="People on site each day, and the limits")
        limits = phrases.weekly_limits(plan, groups[chosen])
        st.caption(f"Limit for each day: {limits}." if limits else "The limits differ by day.")


def _risks(plan: Plan) -> None:
    with card("How safe is this week?"):
        st.markdown(plain(phrases.headline(plan)))
        full = everyone_on_site_risk(plan)
        if plan.risk is None or full is None or not full.workplace_infections:
            return
        risks = {"This plan": plan.risk, "A random plan": plan.baseline, "Everyone on site": full}
        values = {name: risk.workplace_infections for name, risk in risks.items() if risk}
        chart = ranked_bars(values, "Infections at work in the week", stress="This plan")
        st.altair_chart(chart, width="stretch", alt="This plan's risk beside two others")
        st.caption(
            f"With everyone on site every day: {phrases.infections(full.workplace_infections)}. "
            "The chance that someone is infected on an average day, at work or elsewhere, is "
            f"{phrases.one_in(plan.risk.mean)} with this plan, and {phrases.one_in(full.mean)} "
            "with everyone on site."
        )


if __name__ == "__main__":
    show(session.home())
