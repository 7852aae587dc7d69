from dataclasses import replace
from datetime import date
from email import message_from_bytes, policy

import pytest
from icalendar import Calendar

from connectors.mail.addresses import is_address
from connectors.mail.message import preview
from connectors.mail.staff import staff_mail, withdrawal_mail
from planner import InputError, PersonWeek
from tests.connectors.exports.plans import (
    PEOPLE,
    WEEK,
    plan_naming,
    plan_with_other_vaccinations,
    small_plan,
)
from tests.connectors.mail.letters import envelope


def read(plan, person="007", **options):
    return preview(staff_mail(envelope(), plan, person, **options).as_bytes())


def statuses(mail):
    [part] = message_from_bytes(mail.as_bytes(), policy=policy.default).iter_attachments()
    assert part.get_content_type() == "text/calendar"
    return {e.start.day: e["status"] for e in Calendar.from_ical(part.get_content()).events}


def test_a_person_gets_their_own_days_and_nobody_elses():
    mail = read(small_plan(closed=(date(2027, 1, 22),)))
    assert mail.subject == "Your week 2027-W03, 18 to 22 January 2027"
    assert [line.strip() for line in mail.text.splitlines() if " Jan " in line] == [
        "Mon 18 Jan  On site, rapid test",
        "Tue 19 Jan  On site",
        "Wed 20 Jan  Remote",
        "Thu 21 Jan  Remote, rapid test",
        "Fri 22 Jan  Closed",
    ]
    assert mail.html.count("On site") == mail.html.count("Rapid test") == 2
    assert mail.attachments == ("week-2027-W03.ics",)
    for word in ("Björn", "Cleo", "risk", "accin"):
        assert word not in mail.text + mail.html


def test_vaccination_leaves_no_trace():
    assert read(small_plan()) == read(plan_with_other_vaccinations())


def test_a_revision_marks_what_changed_and_cancels_dropped_days():
    earlier = [PersonWeek((0, 4), (0, 3))]
    mail = staff_mail(envelope(), small_plan(), "007", revision=2, earlier=earlier)
    shown = preview(mail.as_bytes())
    assert shown.subject.startswith("Changed:")
    assert [row.split()[0] for row in shown.text.splitlines() if "(changed)" in row] == [
        "Tue",
        "Fri",
    ]
    assert statuses(mail) == {18: "CONFIRMED", 19: "CONFIRMED", 21: "CONFIRMED", 22: "CANCELLED"}


def test_a_first_mail_in_a_later_revision_reads_as_a_first_mail():
    assert read(small_plan(), revision=3) == read(small_plan())


def test_a_leaver_has_all_days_cancelled():
    mail = withdrawal_mail(envelope(), WEEK, PEOPLE[0], revision=2, earlier=[PersonWeek((0, 1))])
    assert statuses(mail) == {18: "CANCELLED", 19: "CANCELLED"}


def test_random_testing_says_how_many_tests():
    assert "Take 2 rapid tests this week." in read(small_plan(testing="random")).text


def test_a_week_off_asks_for_no_test_and_has_no_empty_calendar():
    mail = read(small_plan(testing="random", closed=tuple(map(WEEK.day, range(5)))))
    assert "No rapid test" in mail.text
    assert mail.attachments == ()


def test_a_name_adds_no_header_and_no_markup():
    name = "Ada\r\nBcc: eve@example.org\r\n\r\n<b>{{ 7 * 7 }}</b>"
    content = staff_mail(envelope(), plan_naming(name), "007").as_bytes()
    assert not any("Bcc" in part for part in message_from_bytes(content).walk())
    assert "Hello Ada Bcc: eve@example.org <b>{{ 7 * 7 }}</b>," in preview(content).text
    assert "&lt;b&gt;{{ 7 * 7 }}&lt;/b&gt;" in preview(content).html


def test_accents_travel_in_seven_bits():
    content = staff_mail(envelope("b@müller.example"), small_plan(), "B").as_bytes()
    assert content.isascii()
    assert preview(content).to == "b@xn--mller-kva.example"
    assert "Hello Björn Example," in preview(content).text


def test_a_long_message_id_is_kept_as_it_is():
    long = f"<{'a' * 70}@mail.example.org>"
    content = staff_mail(envelope(message_id=long), small_plan(), "B").as_bytes()
    assert message_from_bytes(content)["Message-ID"].strip() == long


@pytest.mark.parametrize("text", ["o'neil+x@example.org", " a@localhost ", '"A, B" <a@b.example>'])
def test_addresses(text):
    assert is_address(text)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "ada",
        "a b@example.org",
        "a..b@example.org",
        "a@example.org, b@example.org",
        "a@example.org\r\nBcc: b@example.org",
        "=?utf-8?q?a=0ABcc:_b?= <a@example.org>",
    ],
)
def test_what_is_not_one_address_is_refused(text):
    assert not is_address(text)
    with pytest.raises(InputError, match="not a mail address"):
        replace(envelope(), to=text)
