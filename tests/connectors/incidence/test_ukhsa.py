"""The responses here are constructed after the API's source code. None was recorded."""

import json
from datetime import date, timedelta
from urllib.parse import parse_qsl, unquote, urlencode, urlsplit

import pytest

from connectors.incidence import FeedError, Query, fetch
from planner import InputError


def constructed_api(figures, links, *, area="Nation/geographies/England", largest_page=100):
    """Oldest first, in pages, and with subgroups mixed in unless they are filtered out."""
    rows = [
        {"year": int(row["date"][:4]), "age": age, "sex": "all", "stratum": "default"}
        | row
        | ({} if age == "all" else {"metric_value": 999})
        for row in figures
        for age in ("all", "90+")
    ]

    def answer(address):
        path, asked = urlsplit(address).path, dict(parse_qsl(urlsplit(address).query))
        filters = asked.keys() & {"year", "age", "sex", "stratum"}
        found = [row for row in rows if all(str(row[key]) == asked[key] for key in filters)]
        found = found if f"/{area}/metrics/" in unquote(path) else []
        size, page = min(int(asked.get("page_size", 5)), largest_page), int(asked.get("page", 1))
        link = f"{links}{path}?{urlencode(asked | {'page': page + 1})}"
        results = found[(page - 1) * size : page * size]
        more = page * size < len(found)
        return json.dumps({"next": link if more else None, "results": results}).encode()

    return answer


def made_up(last, *values):
    days = [last - timedelta(back) for back in reversed(range(len(values)))]
    return [{"date": str(d), "metric_value": v} for d, v in zip(days, values, strict=True)]


def read(web, on, region="England"):
    return fetch(Query("ukhsa", region, web.url), on)


@pytest.mark.parametrize(
    ("day", "reported"), [("2022-12-18", 69.62), ("2023-04-07", 26.14), ("2023-09-04", 19.01)]
)
def test_the_published_figures_across_pages(web, shared, day, reported):
    seed = shared / "incidence" / "ukhsa_ingest_england_rateRollingMean.json"
    web.answer = constructed_api(json.loads(seed.read_bytes())["time_series"], web.url)
    reading = read(web, date.fromisoformat(day))
    assert (reading.reported, reading.incidence, str(reading.as_of)) == (reported, reported, day)
    assert reading.history[0].day == date(2022, 11, 8)
    assert "experimental" in reading.describe(reading.as_of)


@pytest.mark.parametrize(("on", "stale"), [(date(2027, 1, 2), False), (date(2030, 1, 2), True)])
def test_a_year_without_figures_looks_further_back(web, on, stale):
    web.answer = constructed_api(made_up(date(2026, 12, 30), 30, 40), web.url)
    reading = read(web, on)
    assert (reading.reported, reading.stale) == (40, stale)


def test_a_local_authority_goes_by_its_name(web):
    area = "Lower Tier Local Authority/geographies/Bristol, City of"
    web.answer = constructed_api(made_up(date(2027, 1, 14), 55), web.url, area=area)
    assert read(web, date(2027, 1, 15), "Bristol, City of").reported == 55
    with pytest.raises(InputError, match="Atlantis"):
        read(web, date(2027, 1, 15), "Atlantis")


def test_days_that_may_still_be_revised_do_not_lower_the_figure(web):
    figures = made_up(date(2027, 1, 14), 50, 30)
    figures[-1]["in_reporting_delay_period"] = True
    web.answer = constructed_api(figures, web.url)
    reading = read(web, date(2027, 1, 15))
    assert (reading.reported, reading.incidence) == (30, 50)


def test_paging_stays_with_the_chosen_server(web, other_web):
    figures = made_up(date(2027, 1, 14), 30, 40, 50)
    web.answer = constructed_api(figures, other_web.url, largest_page=1)
    assert read(web, date(2027, 1, 15)).reported == 50
    assert other_web.requests == []


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty answer"),
        (b"[]", "UKHSA's format"),
        (b'{"results": [{"date": "2027-01-14"}]}', "UKHSA's format"),
        (b'{"next": "?page=2", "results": []}', "without end"),
    ],
)
def test_odd_answers_are_the_feeds_failure(web, content, cause):
    web.answer = lambda path: content
    with pytest.raises(FeedError, match=cause):
        read(web, date(2027, 1, 15))
