"""Uploading a roster: what was understood, what is wrong, what changes, and the confirmation."""

from dataclasses import dataclass

import streamlit as st

from connectors.exports.phrases import count
from connectors.roster import Layout
from dashboard import session
from dashboard.guess import show_corrections, show_guess
from dashboard.parts import table
from dashboard.text import bullets, plain, show_clash, show_warnings
from jobs.home import Home
from jobs.rosters import RosterPreview, preview_roster, roster_versions, use_roster
from planner import Fault, Office

_UPLOAD, _ROUND = "upload", "upload-round"
_MOST_IN_PROSE = 12


@dataclass
class _Upload:
    """A file that waits for confirmation. `preview` was made against the version `against`."""

    file_id: str
    layout: Layout | None = None
    preview: RosterPreview | None = None
    against: int | None = None

    def correct(self, layout: Layout) -> None:
        self.layout, self.preview = layout, None


def office_summary(office: Office) -> str:
    teams = len({person.team for person in office.employees} - {""})
    contacts = count(len(office.contacts), "pair") + " in contact"
    parts = [
        count(len(office.employees), "employee"),
        count(teams, "team"),
        count(len(office.rules) + len(office.apart), "rule"),
        count(len(office.absences), "absence"),
        f"{contacts} (estimated)" if office.contacts_estimated else contacts,
    ]
    return " · ".join(parts)


def show_people(office: Office, *, most_rows: int = 7) -> None:
    """Vaccination is left out: it is health data."""
    columns = {"ID": "id", "Name": "name", "Email": "email", "Team": "team", "Room": "room"}
    used = {
        title: name
        for title, name in columns.items()
        if any(getattr(e, name) for e in office.employees)
    }
    rows = [{title: getattr(e, name) for title, name in used.items()} for e in office.employees]
    table(rows, most_rows=most_rows)


def show_faults(faults: tuple[Fault, ...], title: str) -> None:
    body = bullets(faults[:_MOST_IN_PROSE])
    st.error(body, title=title, icon=":material/error:")
    if rest := faults[_MOST_IN_PROSE:]:
        st.caption(f"And {len(rest):,} more:")
        table([{"Where": fault.place, "What is wrong": fault.message} for fault in rest])


def show_upload(home: Home, *, is_first: bool) -> None:
    # A new key is the only way to empty the uploader.
    round_ = session.remembered(_ROUND, int)
    file = st.file_uploader(
        "Your staff list, as xlsx, xlsm, xls, ods or CSV. Nothing changes until you confirm.",
        key=f"roster-file-{round_}",
    )
    if file is None:
        st.session_state.pop(_UPLOAD, None)
        return
    upload = session.remembered(_UPLOAD, lambda: _Upload(file.file_id))
    if upload.file_id != file.file_id:
        upload = st.session_state[_UPLOAD] = _Upload(file.file_id)
    newest = next((version.id for version in roster_versions(home)), None)
    with st.container():
        if upload.preview is None or upload.against != newest:
            with st.spinner("Reading"):
                upload.preview = preview_roster(home, file.getvalue(), file.name, upload.layout)
                upload.against = newest
        preview = upload.preview
        _show_preview(preview, is_first=is_first)
    with st.expander(
        "Correct how the file is read", key="corrections", expanded=preview.roster is None
    ):
        st.caption("The Friday job remembers these corrections.")
        show_corrections(preview.layout, preview.guess, upload.correct)
    if st.button("Use this roster", type="primary", disabled=preview.roster is None):
        version = use_roster(home, file.getvalue(), file.name, preview.layout)
        st.session_state[_ROUND] = round_ + 1
        session.announce(
            f"{version.name} is now the roster, with {count(version.people, 'employee')}. "
            "The next run plans with it."
        )
        st.rerun()


def _show_preview(preview: RosterPreview, *, is_first: bool) -> None:
    roster = preview.roster
    if roster is None:
        faults = count(len(preview.faults), "fault")
        show_faults(preview.faults, f"This file has {faults}, and replaces nothing")
    else:
        st.success(plain(office_summary(roster.office)), title="The file can be used")
        show_warnings(roster.warnings)
    if preview.clash:
        show_clash(preview.clash)
        st.caption(
            "You can use this roster, but next week cannot be planned until that is repaired."
        )
    columns, people = st.columns([2, 3], gap="medium")
    if preview.guess:
        with columns:
            st.subheader("What was understood", anchor=False)
            show_guess(preview.guess)
    if roster is None:
        return
    with people:
        st.subheader("Who will be planned", anchor=False)
        st.markdown(f"{count(len(roster.office.employees), 'employee')}, as they were read.")
        show_people(roster.office)
    if preview.differences or not is_first:
        st.subheader("What differs from the roster in use", anchor=False)
        st.markdown(bullets(preview.differences) or "Nothing.")
