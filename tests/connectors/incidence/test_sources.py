from datetime import date

import pytest

from connectors.incidence import FeedError, Query, check, fetch, source_names
from planner import InputError

ON = date(2027, 1, 15)
PLUGIN = """
from connectors.incidence import Feed, Observation, Series

class Town(Feed):
    def read(self, query, on):
        figure = {"Exampleton": 42}[query.region]
        return Series(area=query.region, credit="Made up.", history=(Observation(on, figure),))
"""


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        (Query("rki-covdi"), 'Did you mean "rki-covid"'),
        (Query("rki-covid"), "region is missing"),
        (Query("rki-covid", "17"), "not a German region"),
        (Query("rki-covid", "99999"), "not a German region"),
        (Query("rki-rsv", "Sachen"), 'Did you mean "Sachsen"'),
        (Query("rki-grippeweb", "Westen"), "own regions are"),
        (Query("ukhsa"), "region is missing"),
        (Query("csv"), "needs a url"),
        (Query("csv", url="ftp://example.org/a.csv"), "not ftp"),
        (Query("csv", url="http://"), "not a web address"),
        (Query("manual"), "needs a value"),
        (Query("manual", value=float("nan")), "needs a value"),
        (Query("manual", value=1, multiplier=0), "above 0"),
    ],
)
def test_a_bad_query_shows_without_a_network(query, cause):
    with pytest.raises(InputError, match=cause):
        check(query)


@pytest.mark.parametrize("name", ["Thüringen", "THUERINGEN", "Thuringen", "Thuringia", "TH", "16"])
def test_a_state_by_any_of_its_names(web, name):
    web.answer = lambda path: (
        b"Meldewoche\tRegion_Id\tAltersgruppe\tInzidenz\n2027-W01\t16\t00+\t7\n"
    )
    assert fetch(Query("rki-rsv", name, web.url), ON).area == "Thüringen"


def test_a_manual_figure_is_taken_at_its_word():
    reading = fetch(Query("manual", value=0), ON)
    assert (reading.incidence, reading.as_of, reading.stale, reading.warnings) == (0, ON, False, ())


def test_another_package_adds_a_feed_through_its_entry_point(tmp_path, monkeypatch):
    (tmp_path / "town_feed.py").write_text(PLUGIN)
    info = tmp_path / "town_feed-1.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Name: town-feed\nVersion: 1\n")
    (info / "entry_points.txt").write_text(
        "[safeweek.incidence]\ntown=town_feed:Town\nmanual=town_feed:Town\nlost=town_feed:No\n"
    )
    monkeypatch.syspath_prepend(tmp_path)

    assert {"town", "rki-covid"} <= set(source_names())
    assert fetch(Query("town", "Exampleton", multiplier=2), ON).incidence == 84
    assert fetch(Query("manual", value=5), ON).incidence == 5
    with pytest.raises(FeedError, match="town could not be read"):
        fetch(Query("town", "Elsewhere"), ON)
    with pytest.raises(FeedError, match="cannot be loaded"):
        fetch(Query("lost"), ON)
