import pytest

from connectors.tables import read_sheets
from connectors.values import Broken
from planner import InputError
from tests.connectors.roster.files import delimited

TABLE = [["ID", "Name", "Share"], ["007", "Lee, Ann", "0,5"], ["8", 'Bo "B" Kim; Jr', "1"]]


def cells(data):
    (sheet,) = read_sheets(data.encode() if isinstance(data, str) else data, "f.csv")
    return [row.cells for row in sheet.rows()]


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("before", ["", "Staff, Berlin; 2027\n\n", "sep={}\n"])
def test_the_separator_is_found(separator, before):
    assert cells(before.format(separator).encode() + delimited(TABLE, separator))[-3:] == TABLE


@pytest.mark.parametrize(
    "saved",
    [
        '"ID,Name"\n"7,""Lee, Ann"""\n',
        'ID,Name;;\n7,"Lee, Ann";;\n',
        "'ID';'Name'\n'7';'Lee, Ann'\n",
        'ID , Name\n="7", "Lee, Ann" \n',
        'ID,Name\n7,"Lee,\nAnn"',
    ],
)
def test_odd_quoting_and_padding(saved):
    assert cells(saved) == [["ID", "Name"], ["7", "Lee, Ann"]]


@pytest.mark.parametrize("header", ["Name", "Last, First"])
def test_one_quoted_column_stays_one(header):
    assert cells(f'"{header}"\n"Lee,Ann"\n') == [[header], ["Lee,Ann"]]


def test_an_error_that_a_spreadsheet_saved_is_still_one():
    assert cells("a,#REF!,#1") == [["a", Broken("#REF!"), "#1"]]


def test_an_open_quotation_mark_swallows_no_rows():
    with pytest.raises(InputError, match="Row 2 opens a quotation mark"):
        cells('ID,Name\n1,"Ann\n2,Bo\n3,Cy')


def test_a_million_empty_rows_are_not_looked_at(monkeypatch):
    seen = []
    monkeypatch.setattr("connectors.tables.delimited._value", lambda raw: seen.append(raw) or raw)
    assert cells("ID;Name\n1;\n" + ";\n" * 10**6) == [["ID", "Name"], ["1", ""]]
    assert len(seen) == 4
