"""Runs each page's Python blocks as one program, and the examples."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from cases import ROOT

PAGES = [
    page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))] if "```python" in page.read_text("utf-8")
]
NUMBER = re.compile(r"-?\d+\.?\d*(?:e[-+]?\d+)?")


def blocks(page, opening):
    return "".join(re.findall(rf"^{opening}\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL))


def printed_by(*command):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


def assert_prints(found, expected):
    """Another processor may round the last digit the other way."""
    assert NUMBER.sub("#", found) == NUMBER.sub("#", expected)
    for own, shown in zip(NUMBER.findall(found), NUMBER.findall(expected), strict=True):
        last_digit = 10.0 ** -len(shown.partition(".")[2]) if "." in shown else 0
        assert float(own) == pytest.approx(float(shown), abs=1.01 * last_digit, rel=0), found


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_prints_what_it_says(page):
    Path("page.py").write_text(blocks(page, "```python"), "utf-8")
    assert_prints(printed_by(sys.executable, "page.py"), blocks(page, "<!-- prints -->\n```text"))


@pytest.mark.parametrize(("program", "page"), [("swimmer", "README.md"), ("tutorial", "docs/tutorial.md")])
def test_cpp_prints_the_same(programs, program, page):
    assert_prints(printed_by(programs / program), blocks(ROOT / page, "<!-- prints -->\n```text"))


def test_the_search_finds_a_cheaper_gait_that_holds_the_speed():
    printed = printed_by(sys.executable, ROOT / "examples/optimise_gait.py")
    (first, _), (best, excess) = (map(float, found) for found in re.findall(r"finer: (\S+) m/J.* of (\S+)%", printed))
    assert best > 1.15 * first and abs(excess) < 10
