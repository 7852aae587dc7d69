"""Rosters: the staff list in any usual form, and the workbook's other sheets."""

from connectors.roster.differences import differences
from connectors.roster.layout import FIELDS, Column, Guess, Layout
from connectors.roster.reading import Roster, guess_layout, read_roster
from connectors.roster.writing import roster_workbook

__all__ = [
    "FIELDS",
    "Column",
    "Guess",
    "Layout",
    "Roster",
    "differences",
    "guess_layout",
    "read_roster",
    "roster_workbook",
]
