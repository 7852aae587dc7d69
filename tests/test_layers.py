"""Imports point one way, and the planner does no input or output."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
LAYERS = ["planner", "connectors", "jobs", "dashboard", "benchmarks", "tests"]


def imports(package):
    """Pairs of a file and a top-level name that it imports anywhere."""
    for path in sorted((ROOT / package).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [node.module] if hasattr(node, "module") else [a.name for a in node.names]
                yield from ((path.name, name.split(".")[0]) for name in names)


@pytest.mark.parametrize("package", LAYERS[:-1])
def test_no_package_imports_one_above_it(package):
    above = LAYERS[LAYERS.index(package) + 1 :]
    assert [found for found in imports(package) if found[1] in above] == []


def test_the_planner_imports_nothing_for_files_mail_or_the_network():
    barred = {"httpx", "openpyxl", "smtplib", "socket", "sqlite3", "streamlit", "urllib"}
    assert [found for found in imports("planner") if found[1] in barred] == []


def test_the_command_line_loads_no_heavy_library_until_a_command_runs():
    code = "import sys, jobs.cli; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=ROOT)
    heavy = {"httpx", "networkx", "numba", "numpy", "openpyxl", "polars", "pydantic", "streamlit"}
    assert heavy & set(loaded.stdout.split()) == set()
    assert "typer" in loaded.stdout.split()
