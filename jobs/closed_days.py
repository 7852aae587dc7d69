"""The days on which the office is closed."""

from datetime import date

from jobs.settings import ClosedSettings
from planner import Week


def closed_days(settings: ClosedSettings, week: Week) -> tuple[date, ...]:
    holidays = settings.public_holidays()
    days = (week.day(weekday) for weekday in range(7))
    return tuple(day for day in days if day in settings.dates or day in holidays)
