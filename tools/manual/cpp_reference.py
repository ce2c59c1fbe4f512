"""Runs Doxygen on the headers, and reads from its XML which public names there are, and what their comments say."""

import os
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

KINDS = ("class", "struct", "concept", "namespace", "file")


@dataclass(frozen=True)
class Name:
    """A public name. `owner` is the class or enum that has it, or empty."""

    name: str
    owner: str
    summary: str
    header: str
    page: str  # in Doxygen's HTML

    @property
    def full(self) -> str:
        return f"{self.owner}::{self.name}" if self.owner else self.name


def summary_of(element: Element) -> str:
    """The comment's first sentence, as Markdown."""

    def markdown(part: Element) -> str:
        inner = (part.text or "") + "".join(markdown(child) + (child.tail or "") for child in part)
        return f"`{inner}`" if part.tag == "computeroutput" else inner

    texts = (markdown(part) for tag in ("briefdescription", "detaileddescription") for part in element.findall(tag))
    return next((" ".join(text.split()) for text in texts if text.strip()), "")


def name_of(element: Element, name: str, owner: str, header: str) -> Name:
    compound, _, anchor = element.get("id", "").rpartition("_1")
    page = f"{element.get('id')}.html" if element.tag == "compounddef" else f"{compound}.html#{anchor}"
    return Name(name, owner, summary_of(element), header, page)


def header_of(element: Element) -> str:
    return next((place.get("file", "") for place in element.findall("location")), "")


def is_public(member: Element, compound: Element) -> bool:
    """What the compiler would have made by itself, or forbids, needs no comment."""
    if compound.get("kind") == "file":
        return member.findtext("name", "").startswith("FINWAKE_VERSION")
    is_implied = member.findtext("argsstring", "").endswith(("=default", "=delete"))
    return member.get("prot") == "public" and member.get("kind") != "friend" and not is_implied


def names_in(compound: Element) -> Iterator[Name]:
    full = compound.findtext("compoundname", "").removeprefix("finwake").removeprefix("::")
    if compound.get("kind") not in KINDS or compound.get("prot") == "private" or "detail" in full.split("::"):
        return
    if compound.get("kind") in ("namespace", "file"):
        full = ""
    else:
        owner, _, name = full.rpartition("::")
        yield name_of(compound, name, owner, header_of(compound))
    for member in compound.iter("memberdef"):
        if is_public(member, compound):
            found = name_of(member, member.findtext("name", ""), full, header_of(member))
            yield found
            for value in member.findall("enumvalue"):
                yield name_of(value, value.findtext("name", ""), found.full, found.header)


def generate(headers: Path, folder: Path) -> list[Name]:
    """Writes the folders html and xml in `folder`, which must have neither, and returns the public names."""
    places = {"FINWAKE_HEADERS": str(headers.resolve()), "FINWAKE_REFERENCE": str(folder.resolve())}
    folder.mkdir(parents=True, exist_ok=True)
    subprocess.run(["doxygen", "Doxyfile"], cwd=Path(__file__).parent, env=os.environ | places, check=True)
    files = sorted((folder / "xml").glob("*.xml"))
    return [name for file in files for part in ElementTree.parse(file).iter("compounddef") for name in names_in(part)]


def undocumented(names: list[Name]) -> list[str]:
    return [f"{name.header}: error: {name.full} has no comment" for name in names if not name.summary]


def index(names: list[Name], site: str) -> str:
    """A row for each name of the namespace, which the manual's search then finds. `site` is the folder of the HTML."""
    folders: dict[str, dict[str, Name]] = {}
    for name in names:
        if not name.owner and not name.name.startswith("FINWAKE_"):
            folders.setdefault(Path(name.header).parts[1], {}).setdefault(name.name, name)
    lines = []
    for folder, own in sorted(folders.items()):
        lines += ["", f"## {folder}", "", "| name | |", "|---|---|"]
        for _, name in sorted(own.items()):
            summary = name.summary.replace("|", "&#124;")
            lines.append(f"| [`{name.name}`]({site}/{name.page}) | {summary} |")
    return "\n".join(lines) + "\n"
