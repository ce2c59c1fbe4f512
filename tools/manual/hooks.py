"""What MkDocs needs beyond docs/: the README as its first page, and the two references."""

import ast
import re
import shutil
import sys
import textwrap
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

sys.path.insert(0, str(Path(__file__).parent))

import cpp_reference

ROOT = Path(__file__).resolve().parents[2]
DOXYGEN = ROOT / "build/doxygen"
# The headings of the Python reference, and the modules under each.
TOPICS = {
    "Runs": ["simulation", "settings", "errors"],
    "Results": ["results"],
    "Bodies": ["sections", "bodies", "surface", "mesh_files"],
    "Animals": ["profile", "fish", "scans"],
    "Motions": ["motions", "gaits", "measured"],
    "Couplings": ["couplings"],
    "Structures": ["structures"],
    "Methods": ["method"],
    "The flow": ["flow", "fields"],
    "Files": ["output", "checkpoints", "archive"],
    "Studies": ["refinement", "sweep", "sweep_worker"],
}
INHERITING = ("Simulation", "School")

cpp_names: list[cpp_reference.Name] = []


def on_files(files: Files, config: MkDocsConfig) -> Files:
    shutil.rmtree(DOXYGEN, ignore_errors=True)
    cpp_names[:] = cpp_reference.generate(ROOT / "include", DOXYGEN)
    if faults := cpp_reference.undocumented(cpp_names):
        raise PluginError("\n".join(faults))
    for path in (DOXYGEN / "html").rglob("*.*"):
        files.append(
            File.generated(config, f"cpp/{path.relative_to(DOXYGEN / 'html').as_posix()}", abs_src_path=str(path))
        )
    readme = (ROOT / "README.md").read_text("utf-8")
    files.append(File.generated(config, "index.md", content=readme.replace("](docs/", "](")))
    for path in (ROOT / "examples").iterdir():
        if path.is_file():
            files.append(File.generated(config, f"examples/{path.name}.txt", abs_src_path=str(path)))
    return files


def python_names() -> str:
    imports = ast.parse((ROOT / "python/finwake/__init__.py").read_text("utf-8")).body
    modules = {
        line.module.removeprefix("_"): [alias.name for alias in line.names]
        for line in imports
        if isinstance(line, ast.ImportFrom) and line.level and line.module
    }
    lines = []
    for topic, own in TOPICS.items():
        lines.append(f"## {topic}")
        for name in (name for module in own for name in modules.pop(module)):
            lines.append(f"::: finwake.{name}\n    options: {{inherited_members: {name in INHERITING}}}")
    if modules:
        raise PluginError(f"these modules have no topic in {Path(__file__).name}: {', '.join(modules)}")
    pictures = [f"::: finwake.plot.{name}" for name in ("body", "histories", "wake", "animate")]
    return "\n\n".join([*lines, "## Pictures", *pictures])


def as_tabs(pair: re.Match[str]) -> str:
    blocks = zip(("Python", "C++"), pair.groups(), strict=True)
    return "\n".join(f'=== "{language}"\n\n{textwrap.indent(block, "    ")}' for language, block in blocks)


def on_page_markdown(markdown: str, page: Page, config: MkDocsConfig, files: Files) -> str:
    markdown = re.sub(r"\]\(\.\./(examples/[\w.]+)\)", r"](\1.txt)", markdown.replace("](../README.md", "](index.md"))
    # Unlike CommonMark, Python-Markdown does not end a table at a comment.
    markdown = re.sub(r"(?m)^<!-- (?!names).* -->$", "", markdown)
    markdown = re.sub(r"(```python\n[^`]*```\n)\s*(```cpp\n[^`]*```\n)", as_tabs, markdown)
    names = {"cpp-reference.md": lambda: cpp_reference.index(cpp_names, "cpp"), "python-reference.md": python_names}
    return markdown.replace("<!-- names -->", names[page.file.src_uri]()) if page.file.src_uri in names else markdown
