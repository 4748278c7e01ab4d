"""papermill parameterises every notebook, and nbval runs it."""

import re

import nbformat
import pandas as pd
import papermill
import pytest
import yaml

from .notebooks import NOTEBOOKS, ROOT, nbval, prose, run

ABOUT_A_CENTRE = [path for path in NOTEBOOKS if "new_rate" in papermill.inspect_notebook(path)]
RUNS = [(path, "paper") for path in NOTEBOOKS]
RUNS += [(path, "impatient") for path in ABOUT_A_CENTRE if path.stem != "claims"]  # it ignores them
IMPLICATIONS = ROOT / "chapters" / "05-implications.ipynb"


def add_solutions(notebook):
    """Paste the code of each exercise's solution at the end, as a reader would."""
    content = nbformat.read(notebook, as_version=4)
    solutions = " ".join(
        cell.source for cell in content.cells if "<summary>Solution" in cell.source
    )
    blocks = re.findall(r"```python\n(.*?)```", solutions, re.DOTALL)
    content.cells += map(nbformat.v4.new_code_cell, blocks)
    nbformat.write(content, notebook)


@pytest.mark.parametrize(("notebook", "name"), RUNS, ids=lambda x: getattr(x, "stem", x))
def test_checks_pass_under_nbval(notebook, name, tmp_path):
    text = (ROOT / "parameters" / f"{name}.yml").read_text(encoding="utf-8")
    values = yaml.safe_load(text) if notebook in ABOUT_A_CENTRE else {}
    papermill.execute_notebook(notebook, tmp_path / notebook.name, values, prepare_only=True)
    if name == "paper":
        add_solutions(tmp_path / notebook.name)
    done = nbval(notebook.name, tmp_path)
    assert done.returncode == 0, done.stdout[-4000:]


@pytest.mark.parametrize("notebook", NOTEBOOKS, ids=lambda path: path.stem)
def test_sources_are_stripped_and_have_parameters(notebook):
    content = nbformat.read(notebook, as_version=4)
    assert content.metadata.kernelspec.name == "python3"
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in content.cells)
    assert sum("parameters" in cell.metadata.get("tags", []) for cell in content.cells) == 1


def test_the_papers_parameters_are_compared_with_the_paper(tmp_path):
    assert run("papermill", IMPLICATIONS, "out.ipynb", cwd=tmp_path).returncode == 0
    text = prose(tmp_path / "out.ipynb")
    assert "40 of the 42 cells match as printed" in text and text.count("✓") == 1
    assert "not the paper's" not in text


@pytest.mark.parametrize(
    ("name", "value", "expected"),
    [
        ("repeat_prob", 0.8, "optimum is 31 agents and a profit of 57.91"),  # optima.csv
        ("new_rate", 500, "optimum is 1,005 agents and a profit of 2,957"),
        ("agent_cost", 6, "optimum is 0 agents"),
        ("repeat_prob", "4/5", "optimum is 31 agents"),
    ],
)
def test_other_parameters_change_the_prose_and_pass_no_comparison(name, value, expected, tmp_path):
    done = run("papermill", IMPLICATIONS, "out.ipynb", "-p", name, value, cwd=tmp_path)
    assert done.returncode == 0, done.stderr[-2000:]
    text = prose(tmp_path / "out.ipynb")
    assert expected in text and "not the paper's parameters" in text
    assert "✓" not in text and "published" not in text


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("repeat_porb", 0.8, "Unknown parameter repeat_porb. Did you mean repeat_prob?"),
        ("repeat_prob", 50, "repeat_prob must be between 0 and 1, got 50"),
        ("new_rate", "many", "new_rate must be a number"),
    ],
)
def test_a_bad_parameter_fails_with_its_name(name, value, message, tmp_path):
    done = run("papermill", IMPLICATIONS, "out.ipynb", "-p", name, value, cwd=tmp_path)
    assert done.returncode != 0 and message in done.stderr


def test_the_how_to_plans_a_readers_file(tmp_path):
    (tmp_path / "day.csv").write_text("start,calls\n2025-03-31 08:00,150\n2025-03-31 08:30,300\n")
    saved = yaml.safe_load((ROOT / "parameters" / "paper.yml").read_text(encoding="utf-8"))
    (tmp_path / "paper.yml").write_text(yaml.safe_dump(saved | {"time_unit": "minute"}))
    values = "{file: day.csv, params: paper.yml, output: plan.csv, plan_options: {new_calls: true}}"
    how_to = ROOT / "chapters" / "how-to.ipynb"
    done = run("papermill", how_to, "out.ipynb", "-y", values, cwd=tmp_path)
    assert done.returncode == 0, done.stderr[-2000:]
    assert pd.read_csv(tmp_path / "plan.csv")["agents"].tolist() == [12, 23]  # Table 1


def test_a_book_with_other_parameters_leaves_the_sources_alone(tmp_path):
    before = [path.read_bytes() for path in NOTEBOOKS]
    flags = "--params", "parameters/impatient.yml", "--out", tmp_path, "--only", "index"
    assert run("scripts.build_book", *flags, cwd=ROOT).returncode == 0
    page = (tmp_path / "html" / "index.html").read_text(encoding="utf-8")
    assert "These are not the paper" in page and "main result holds" not in page
    shown = (tmp_path / "html/_sources/index.ipynb").read_text(encoding="utf-8")
    assert "new_rate = 2  # " in shown and "new_rate = 5" not in shown
    assert [path.read_bytes() for path in NOTEBOOKS] == before


def test_a_book_with_a_misspelt_parameter_is_refused(tmp_path):
    (tmp_path / "my.yml").write_text("newrate: 7\n")
    done = run("scripts.build_book", "--params", tmp_path / "my.yml", cwd=ROOT)
    assert done.returncode == 2 and "newrate" in done.stderr
