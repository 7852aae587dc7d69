"""The back ends behind `planner.solve`. Nothing here is public."""
