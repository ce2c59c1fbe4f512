"""Checks that each C++ block of the manual is an excerpt of a file that CI compiles.

The line above a block names the file, as in `<!-- from: examples/fin.cpp -->`. Indentation may differ.
"""
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COMPILED = re.compile(r"(include|examples|tools|bench|tests)/(?!compile_errors/).*\.[ch]pp")
BLOCK = re.compile(r"(?:<!-- from: (\S+) -->[ \t]*\n)?^[ \t]*```(?:cpp|c\+\+|cxx)[ \t]*\n(.*?)^[ \t]*```", re.M | re.S)


def unindented(text):
    return "\n" + "".join(line.strip() + "\n" for line in text.splitlines())


def fault(source, code):
    if source is None:
        return "the block has no <!-- from: FILE --> line directly above it"
    if not COMPILED.fullmatch(source) or not (ROOT / source).is_file():
        return f"{source} is not a file that CI compiles"
    if unindented(code) not in unindented((ROOT / source).read_text("utf-8")):
        return f"the block's lines are not in {source}, verbatim and together"
    return None


def faults():
    for page in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")]):
        text = page.read_text("utf-8")
        for block in BLOCK.finditer(text):
            if found := fault(*block.groups()):
                line = text.count("\n", 0, block.start(2))
                yield f"{page.relative_to(ROOT)}:{line}: error: {found}"


sys.exit("\n".join(faults()) or 0)
