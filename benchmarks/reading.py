"""How long rosters at and past the limits take to read: `python -m benchmarks.reading`.

Each read runs in a process of its own, which reports its CPU seconds and its peak memory.
"""

import csv
import io
import multiprocessing
import resource
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import openpyxl
from python_calamine import CalamineWorkbook

from connectors.roster import read_roster
from connectors.tables import read_sheets
from planner import InputError, Week

HEADERS = ("ID", "Name", "Email", "Team")


def people(count: int) -> Iterator[tuple[int, str, str, str]]:
    for n in range(1, count + 1):
        yield n, f"Example {n}", f"example{n}@example.org", f"Team {n // 12}"


def row_xml(number: int, values: Iterable[object]) -> str:
    cells = (
        f'<c r="{letter}{number}" t="inlineStr"><is><t>{value}</t></is></c>'
        if isinstance(value, str)
        else f'<c r="{letter}{number}"><v>{value}</v></c>'
        for letter, value in zip("ABCD", values, strict=False)
    )
    return f'<row r="{number}">{"".join(cells)}</row>'


def write_workbook(path: Path, staff: int, pairs: int = 0, below: Iterable[str] = ()) -> Path:
    """Writes the rows as XML, since a library would take minutes over a million of them."""
    book = openpyxl.Workbook()
    book.worksheets[0].title = "Employees"
    book.worksheets[0].append(HEADERS)
    if pairs:
        book.create_sheet("Contacts").append(("Employee A", "Employee B", "Probability"))
    book.save(empty := io.BytesIO())
    contacts = ((n % staff + 1, (n + n // staff + 1) % staff + 1, 0.5) for n in range(pairs))
    added = {
        "xl/worksheets/sheet1.xml": (people(staff), below),
        "xl/worksheets/sheet2.xml": (contacts, ()),
    }
    with zipfile.ZipFile(empty) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            content = old.read(name).decode()
            if name in added:
                rows, rest = added[name]
                xml = "".join([*(row_xml(n, row) for n, row in enumerate(rows, 2)), *rest])
                content = content.replace("</sheetData>", f"{xml}</sheetData>")
                content = content.replace("<dimension ", "<unused ")
            new.writestr(name, content)
    return path


def write_csv(path: Path, staff: int) -> Path:
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([HEADERS, *people(staff)])
    return path


def as_roster(path: Path) -> str:
    try:
        office = read_roster(path, week=Week(2027, 3)).office
    except InputError:
        return "refused"
    return f"{len(office.employees)} people, {len(office.contacts)} pairs"


def own_cells(path: Path) -> str:
    return f"{sum(1 for _ in read_sheets(path.read_bytes(), path.name)[0].rows())} rows"


def openpyxl_cells(path: Path) -> str:
    sheet = openpyxl.load_workbook(path, read_only=True, data_only=True).worksheets[0]
    return f"{sum(any(row) for row in sheet.values)} rows"


def calamine_cells(path: Path) -> str:
    sheet = CalamineWorkbook.from_path(path).get_sheet_by_index(0)
    return f"{sum(any(row) for row in sheet.iter_rows())} rows"


def measured(reader: Callable[[Path], str], path: Path) -> str:
    start = time.process_time()
    result = reader(path)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return f"{time.process_time() - start:6.2f} s {megabytes:5.0f} MB  {result}"


def main() -> None:
    server = multiprocessing.get_context("forkserver")
    with (
        tempfile.TemporaryDirectory() as name,
        ProcessPoolExecutor(1, server, max_tasks_per_child=1) as pool,
    ):
        pool.submit(int).result()  # Start the server while this process is still small.
        folder = Path(name)
        empty = (f'<row r="{n}" s="0" customFormat="1"/>' for n in range(102, 1_000_102))
        stray = ['<row r="1000000"><c r="Z1000000"><v>1</v></c></row>']
        compared = [
            write_workbook(folder / "50000-people.xlsx", 50_000),
            write_workbook(folder / "million-empty-rows.xlsx", 100, below=empty),
            write_workbook(folder / "stray-cell.xlsx", 100, below=stray),
        ]
        rosters = [
            write_workbook(folder / "100-people.xlsx", 100),
            *compared[:2],
            write_workbook(folder / "million-pairs.xlsx", 50_000, 1_000_000),
            write_workbook(folder / "too-many-pairs.xlsx", 2_000, 1_000_001),
            write_csv(folder / "too-many-people.csv", 500_000),
        ]
        runs = [(r, p) for p in compared for r in (own_cells, openpyxl_cells, calamine_cells)]
        for reader, path in [*runs, *((as_roster, path) for path in rosters)]:
            result = pool.submit(measured, reader, path).result()
            print(f"{path.name:24} {reader.__name__:15} {result}", flush=True)


if __name__ == "__main__":
    main()
