"""The home's SQLite file. Only its format is promised to last: no name here is public."""

__all__: list[str] = []
