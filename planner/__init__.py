"""The mathematics of Safeweek: a frozen `Problem` goes into `solve`, a frozen `Plan` comes out.

The names in `__all__` are the public interface. The planner reads no files, network or calendar.
"""

from planner.cells import Cell
from planner.checker import Violation, check
from planner.clash import find_clash
from planner.contacts import Contacts
from planner.errors import Clash, Fault, InputError, NoPlanError, RuleClashError, SafeweekError
from planner.generate import generate_office
from planner.office import Absence, DayChoice, Employee, Office, OfficeSettings
from planner.plan import Plan, SolveOptions
from planner.problem import History, PersonWeek, Pin, Problem, Tally
from planner.risk import Risk, evaluate
from planner.rules import ApartRule, Group, GroupRule, Limit
from planner.serial import plan_from_json, plan_to_json, problem_from_json, problem_to_json
from planner.solving import solve
from planner.week import Week

__all__ = [
    "Absence",
    "ApartRule",
    "Cell",
    "Clash",
    "Contacts",
    "DayChoice",
    "Employee",
    "Fault",
    "Group",
    "GroupRule",
    "History",
    "InputError",
    "Limit",
    "NoPlanError",
    "Office",
    "OfficeSettings",
    "PersonWeek",
    "Pin",
    "Plan",
    "Problem",
    "Risk",
    "RuleClashError",
    "SafeweekError",
    "SolveOptions",
    "Tally",
    "Violation",
    "Week",
    "check",
    "evaluate",
    "find_clash",
    "generate_office",
    "plan_from_json",
    "plan_to_json",
    "problem_from_json",
    "problem_to_json",
    "solve",
]
