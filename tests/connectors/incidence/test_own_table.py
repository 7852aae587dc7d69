import re
from datetime import date, timedelta

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from connectors.incidence import FeedError, Query, fetch
from planner import InputError

ON = date(2027, 1, 22)
HISTORY = ((date(2027, 1, 10), 98.0), (date(2027, 1, 17), 1234.5))


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    file = tmp_path_factory.mktemp("own") / "own.csv"

    def read(content, region="", **options):
        file.write_bytes(content if isinstance(content, bytes) else content.encode())
        return fetch(Query("csv", region, str(file), **options), ON)

    return read


@pytest.mark.parametrize(
    "content",
    [
        "date,incidence\n2027-01-10,98\n2027-01-17,1234.5\n2027-01-24,7\n",
        "2027-01-17,1234.5\n2027-01-10,98",
        "When,Value\n10 Jan 2027,98\n17 Jan 2027,1234.5",
        "Datum;Fälle;7-Tage-Inzidenz\r\n10.01.2027;5;98\r\n17.01.27;6;1.234,5\r\n".encode("cp1252"),
        "Jour\tTaux d'incidence\n10/01/2027\t98\n17/01/2027\t1 234,5\n".encode("utf-16"),
        'Day,Cases per 100k\n1/10/2027,98\n1/17/2027,"1,234.5"\n',
        "Our figures\nAs of,2027-01-20\n\ndate,incidence\n2027-01-10,98\n2027-01-17,1234.5",
        "date,incidence\n2027-01-10,98\n\ndate,incidence\n2027-01-17,1234.5\nAverage,666\nA note",
        "date,incidence\n2027-01-10,98\n2027-01-17,1234.5\n2027-01-18,\n2027-01-19,NA\n",
        "date,incidence\n2027-01-10,98\n2027-01-10,98\n2027-01-17 08:00,1234.5\n",
        "week,incidence\n2027-W01,98\nKW 2/2027,1234.5\n",
        "Jahr;KW;Inzidenz\n2027;1;98\n2027;2;1234,5\n",
        "date,14-day incidence,incidence\n2027-01-10,1,98\n2027-01-17,2,1234.5\n",
        "date,age,incidence\n2027-01-10,all,98\n2027-01-17,80+,3\n2027-01-17,all,1234.5\n",
    ],
)
def test_tables_as_people_keep_them(read, content):
    assert read(content).history == HISTORY


def test_a_workbook_whose_figures_are_on_the_second_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet()
    for row in [("Date", "Incidence"), *HISTORY]:
        sheet.append(row)
    book.save(tmp_path / "own.xlsx")
    assert fetch(Query("csv", url=str(tmp_path / "own.xlsx")), ON).history == HISTORY


def test_a_table_on_the_web(web):
    web.answer = lambda path: b"date,incidence\n2027-01-17,12.5\n"
    reading = fetch(Query("csv", "Here", f"{web.url}/own.csv?key=secret"), ON)
    assert (reading.incidence, reading.credit) == (12.5, "Data: your own table, own.csv.")


def test_a_region_by_code_or_name(read):
    table = "date,region id,region,incidence\n2027-01-17,1001,Nord,10\n2027-01-10,1002,Süd,20\n"
    assert read(table, "01001").reported == 10
    assert read(table, "sued").reported == 20
    with pytest.raises(InputError, match="several regions"):
        read(table)
    with pytest.raises(InputError, match='Did you mean "Nord"'):
        read(table, "Nort")


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        ("date,incidence\n01/02/2027,5", 'own.csv!A2: "01/02/2027" could be 1 February or 2 Jan'),
        ("date,incidence\n2027-01-10,1.234", 'own.csv!B2: "1.234" could have a decimal mark'),
        ("date,incidence\n2027-01-10,12,5", "cut at a decimal comma"),
        ("date,incidence\n2027-01-10,-1", "between 0 and 100,000"),
        ("date,incidence\n2027-01-10,5 %", "is a percentage"),
        ("date,incidence\n2027-01-10,5\n2027-01-10,6", "has 5 in row 2"),
        ("date,incidence\n2027-02-30,5\n2027-01-10,high", 'calendar.\nown.csv!B3: "high" is not'),
        ("week,incidence\n2027-W53,5", "not a week of that year"),
        ("date,cases\n2027-01-10,5", 'No column is headed "incidence"'),
        ("date,incidence per 1000\n2027-01-10,5", "with a fitting unit"),
        ("date;cases per 1,000,000\n2027-01-10;5", "with a fitting unit"),
        ("Datum;Inzidenz je Mio.\n10.01.2027;5", "with a fitting unit"),
        ("date,incidence A,incidence B\n2027-01-10,5,6", "More than one column"),
        ("name,team\nAda,Sales", "no table of dates"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_named(read, content, fault):
    with pytest.raises(InputError, match=re.escape(fault)):
        read(content)


def test_corrections_settle_what_is_ambiguous(read):
    table = "date,Łódź,Kraków\n01/02/2027,5,6".encode("cp1250")
    reading = read(table, column="Łódź", date_order="mdy", encoding="cp1250")
    assert reading.history == ((date(2027, 1, 2), 5),)
    assert read(table, column="c", date_order="mdy", encoding="cp1250").reported == 6


@pytest.mark.parametrize(
    ("file", "region"),
    [
        ("cdc_hub_covid_admissions.csv", "CA"),
        ("who_covid_weekly.csv", "DE"),
        ("ecdc_erviss_ili_ari.csv", "Luxembourg"),
    ],
)
def test_admissions_counts_and_consultations_are_not_taken_for_an_incidence(samples, file, region):
    with pytest.raises(InputError, match='No column is headed "incidence"'):
        fetch(Query("csv", region, f"{samples}/{file}"), ON)


@given(
    tenths=st.lists(st.integers(0, 99_999), min_size=1, max_size=20),
    marks=st.sampled_from([",.", ";,", ";.", "\t,"]),
    dates=st.sampled_from(["%Y-%m-%d", "%d.%m.%Y", "%d %b %Y", "%Y/%m/%d"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_any_form_reads_back_the_same(read, tenths, marks, dates, encoding, line_end):
    figures = [(ON - timedelta(back), n / 10) for back, n in enumerate(tenths)]
    rows = [("Datum", "Fälle je 100.000")]
    rows += [(day.strftime(dates), str(value).replace(".", marks[1])) for day, value in figures]
    content = line_end.join(map(marks[0].join, rows)).encode(encoding)
    assert read(content).history == tuple(reversed(figures))


_CELLS = st.text(max_size=8) | st.sampled_from(["2027-01-10", "2027-W01", "5", "1e999", "nan"])


@given(st.lists(st.lists(_CELLS, max_size=4), max_size=4))
def test_any_cells_give_a_reading_or_a_plain_error(read, rows):
    try:
        assert 0 <= read("\n".join(["date;incidence", *map(";".join, rows)])).incidence <= 100_000
    except (InputError, FeedError) as error:
        assert error.__cause__ is None
