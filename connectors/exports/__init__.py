"""A plan as Excel, CSV and JSON. No export holds a vaccination status or a personal risk."""

from connectors.exports.data import plan_csv, plan_json
from connectors.exports.files import write_plan
from connectors.exports.workbook import plan_workbook

__all__ = ["plan_csv", "plan_json", "plan_workbook", "write_plan"]
