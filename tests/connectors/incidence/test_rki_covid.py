from datetime import date, timedelta

import pytest

from connectors.incidence import FeedError, Query, fetch
from planner import InputError

COUNTIES = "rki_covid_counties.csv"
STATES = "rki_covid_states.csv"
NATION = "rki_covid_national.csv"
FIRST_RELEASE = "rki_covid_national_asof_2025-12-05.csv"
HEADER = "Meldedatum,Landkreis_id,Bevoelkerung,Faelle_7-Tage,Inzidenz_7-Tage\n"
MADE_UP = HEADER + (
    "2027-01-14,01001,100000,0,0\n"
    "2027-01-15,01001,100000,0,0\n"
    "2027-01-14,01002,300000,120,40\n"
    "2027-01-15,01002,300000,150,50\n"
    "2027-01-15,02000,1000000,9000,900\n"
)


def read(url, region, day="2027-01-15", **options):
    return fetch(Query("rki-covid", region, url, **options), date.fromisoformat(day))


@pytest.mark.parametrize(
    ("file", "region", "day", "reported"),
    [
        (COUNTIES, "14626", "2022-07-22", 422.1),
        (COUNTIES, "14626", "2026-10-02", 0),
        (COUNTIES, "14626", "2026-10-23", 0.8),
        (COUNTIES, "01001", "2021-01-01", 47.5),
        (COUNTIES, "1001", "2021-01-01", 47.5),
        (COUNTIES, "11012", "2026-10-23", 1.9),
        (STATES, "14", "2022-06-03", 152.6),
        (STATES, "Sachsen", "2022-07-22", 635.1),
        (STATES, " saxony ", "2026-10-23", 1.0),
        (STATES, "Berlin", "2026-10-23", 1.1),
        (STATES, "11000", "2026-10-23", 1.1),
        (FIRST_RELEASE, "DE", "2025-12-05", 9.2),
        (NATION, "00", "2025-12-05", 10.7),
    ],
)
def test_the_published_figures(samples, file, region, day, reported):
    reading = read(f"{samples}/{file}", region, day)
    assert (reading.reported, str(reading.as_of), reading.stale) == (reported, day, False)
    assert reading.history[-1] == (reading.as_of, reported)
    assert "Robert Koch-Institut" in reading.credit


def test_a_complete_row_is_used_as_it_is(samples):
    reading = read(f"{samples}/{COUNTIES}", "14626", "2022-07-22")
    assert reading.incidence == pytest.approx(1054 / 249681 * 100_000)
    assert reading.warnings == reading.notes == ()
    assert len(reading.history) == 58


def test_the_incomplete_newest_row_is_moved_towards_its_later_value(samples):
    first, later = (
        read(f"{samples}/{f}", "Germany", "2025-12-05") for f in (FIRST_RELEASE, NATION)
    )
    assert first.reported + 0.4 < first.incidence < later.incidence
    assert "incomplete" in first.describe(first.as_of)


def test_the_multiplier_takes_the_counts_not_the_rounded_figure(samples):
    reading = read(f"{samples}/{STATES}", "01", "2026-10-23", multiplier=100)
    assert reading.reported == 0.4
    assert reading.incidence == pytest.approx(100 * 13 / 2953270 * 100_000)


def test_119_cases_in_the_nation_print_as_0_1_but_are_0_141(samples):
    reading = read(f"{samples}/{NATION}", "00", "2026-08-22")
    assert (reading.reported, round(reading.incidence, 3)) == (0.1, 0.141)


def test_a_state_at_0_too_counts_one_case(samples):
    reading = read(f"{samples}/{COUNTIES}", "14626", "2026-10-02")
    assert reading.incidence == pytest.approx(100_000 / 249681)
    assert "too low to be believed" in reading.warnings[0]


def test_a_county_at_0_takes_its_states_figure(web):
    web.answer = lambda path: MADE_UP.encode()
    reading = read(web.url, "01001")
    assert (reading.reported, reading.incidence) == (0, 37.5)
    assert "the figure for Schleswig-Holstein is used" in reading.notes[0]


@pytest.mark.parametrize(
    ("region", "level"),
    [("01002", "Landkreise"), ("Berlin", "Bundeslaender"), ("DE", "Deutschland")],
)
def test_a_mirror_is_asked_for_the_file_of_the_regions_level(web, region, level):
    with pytest.raises(FeedError, match="404"):
        read(f"{web.url}/rki/", region)
    assert web.requests == [f"/rki/COVID-19-Faelle_7-Tage-Inzidenz_{level}.csv"]


@pytest.mark.parametrize(
    ("file", "region", "cause"),
    [
        (COUNTIES, "10115", "not the postcode"),
        (COUNTIES, "11000", "Berlin as a whole is state 11"),
        (STATES, "Germany", "Deutschland.csv"),
        (NATION, "14", "Bundeslaender.csv"),
    ],
)
def test_a_region_that_the_file_cannot_have_is_bad_input(samples, file, region, cause):
    with pytest.raises(InputError, match=cause):
        read(f"{samples}/{file}", region)


def test_an_old_figure_is_stale_and_a_later_one_is_never_used(samples):
    reading = read(f"{samples}/{COUNTIES}", "14626", "2022-09-30")
    assert (reading.as_of, reading.stale) == (date(2022, 8, 31), True)
    assert "30 days old" in reading.warnings[0]
    with pytest.raises(FeedError, match="Its first is from 26 May 2022"):
        read(f"{samples}/{COUNTIES}", "14626", "2022-01-01")


@pytest.mark.parametrize(
    "content",
    [
        MADE_UP.encode("utf-8-sig"),
        MADE_UP.encode("utf-16"),
        MADE_UP.replace("\n", "\r\n").encode(),
        MADE_UP.replace("\n", "\r").encode(),
        MADE_UP.replace(",", ";").replace(";010", ";10").encode(),
        f"Our copy\nsep=,\n\n{MADE_UP.lower()}  \nTotal,,1,2,3\n".encode(),
        MADE_UP.replace("2027-01-15", "15.01.2027").replace("2027-01-14", "14/01/2027").encode(),
        MADE_UP.replace(",", ";").replace(";300000;", ";300.000;").encode(),
        MADE_UP.replace(",01002,", ",1002.0,").encode(),
        (MADE_UP + "\n2027-01-16,01002,300000,,\n").encode(),
    ],
)
def test_a_copy_that_was_saved_again_reads_the_same(tmp_path, content):
    (tmp_path / "copy.csv").write_bytes(content)
    assert read(str(tmp_path / "copy.csv"), "01002", "2027-01-16").incidence == 50


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (MADE_UP.replace("Faelle_7", "Cases_7"), 'no column "Faelle_7-Tage"'),
        (MADE_UP.replace(",150,", ",many,"), '"many" in "Faelle_7-Tage" is not a number'),
        (MADE_UP.replace("2027-01-14", "yesterday"), "damaged"),
        (MADE_UP.replace(",50\n", ",-50\n"), "no incidence"),
        (HEADER, "no figures"),
        ('{"message": "Moved"}', "not the expected file"),
    ],
)
def test_a_changed_or_damaged_file_is_the_feeds_failure(web, content, cause):
    web.answer = lambda path: content.encode()
    with pytest.raises(FeedError, match=cause):
        read(web.url, "01002")


def test_a_file_of_40_megabytes(web):
    days = [date(2027, 1, 15) - timedelta(back) for back in range(2900, -1, -1)]
    county = "".join(f"{day},KEY,249681,1054,422.1\n" for day in days)
    keys = [f"{state:02d}{n:03d}" for state in range(1, 17) for n in range(1, 26)]
    content = (HEADER + "".join(county.replace("KEY", key) for key in keys)).encode()
    assert len(content) > 40_000_000
    web.answer = lambda path: content
    reading = read(web.url, "16025")
    assert (reading.reported, reading.as_of) == (422.1, days[-1])
    assert len(reading.history) == 1100
