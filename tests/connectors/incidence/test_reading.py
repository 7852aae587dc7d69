from datetime import date

import pytest

from connectors.incidence import Observation, Query, Reading, Series
from connectors.incidence.reading import reading_of
from planner import InputError

ON = date(2027, 1, 15)


def reading(value, multiplier=1, **series):
    figures = Series(area="Here", credit="Made up.", history=(Observation(ON, value),), **series)
    return reading_of(figures, Query("feed", multiplier=multiplier), ON)


@pytest.mark.parametrize(
    ("value", "multiplier", "kind", "incidence", "doubt"),
    [
        (300, 1, "notified", 300, None),
        (5, 1, "notified", 5, "too low to be believed"),
        (5, 80, "notified", 400, None),
        (0, 80, "notified", 0, "No multiplier can repair a 0"),
        (2000, 80, "notified", 100_000, "too high to be believed"),
        (5, 1, "own", 5, None),
    ],
)
def test_the_multiplier_and_the_doubts(value, multiplier, kind, incidence, doubt):
    result = reading(value, multiplier, kind=kind)
    assert result.incidence == incidence
    assert [doubt in warning for warning in result.warnings] == [True] * bool(doubt)


def test_the_description_shows_the_age_and_the_multiplier():
    assert reading(5, 80).describe(date(2027, 1, 16)) == (
        "Incidence 400 per 100,000 in 7 days (feed, Here), as of 15 January 2027, 1 day old. "
        "The reported figure is 5. The multiplier for under-reporting is 80."
    )


def test_the_last_good_value_takes_todays_multiplier_and_tells_its_age():
    stored = Reading.from_json(reading(5, best_estimate=6.0).to_json())
    again = stored.reused(Query("feed", multiplier=10), date(2027, 1, 22), "It is down.")
    assert (again.incidence, again.as_of, again.stale) == (60, ON, True)
    [warning] = again.warnings
    assert warning.endswith("7 days old. It is down.")


def test_json_round_trip():
    original = reading(5, 2, notes=("A note.",))
    assert Reading.from_json(original.to_json()) == original
    with pytest.raises(InputError):
        Reading.from_json("[]")
