#!/usr/bin/env python3
"""Checks, without a compiler, that the checkout still offers what each release in tests/released did.

With --freeze it records a release instead. See docs/compatibility.md.
"""
import argparse
import hashlib
import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TypedDict

MANIFEST = "manifest.sha256"
INTERFACE = "interface.json"
MOVED = {"plot_run.py": "python/finwake/plot/_command.py"}  # Commands that only start another file.

INCLUDE = re.compile(r'^\s*#\s*include\s*[<"](finwake/.+?)[>"]', re.MULTILINE)
NAMESPACE = re.compile(r"(?:inline )?namespace ([\w:]*) ?\{$")
# clang-format starts each declaration of a namespace in the first column, and labels a namespace's end unless it has
# only one line.
UNLABELLED_END = re.compile(r"^(namespace .*\{\n.*\n\})$", re.MULTILINE)
DECLARATION = re.compile(
    r"(?:class|struct|enum class|concept|using) (\w+)(?: final)? [{:=]"
    r"|using [\w:]*::(\w+);"
    r"|inline constexpr [\w:]+ (\w+) ="
    r"|(?!template|requires)(?:\[\[.*?\]\] )?\w[\w:<>,&* ]*? (\w+)\("
    r"|#define (\w+) .*///<"
)
FLAG = re.compile(r'\badd_(?:option|flag|argument)\(\s*((?:"[^"]+",?\s*)+?)(?:,\s*(?!"-)[^\s]|\))')
CMAKE_NAME = re.compile(r"\b(?:option|find_path)\((FINWAKE_\w+)|\badd_library\((finwake::\w+)")


class Header(TypedDict):
    names: list[str]  # The public names that it declares.
    reaches: list[str]  # The public headers that it includes, at any depth.


class Interface(TypedDict):
    headers: dict[str, Header]
    commands: list[str]
    cmake: list[str]


def read(path: Path) -> str:
    return path.read_text("utf-8")


def public_names(text: str) -> set[str]:
    names: set[str] = set()
    namespaces: list[str] = []
    for line in UNLABELLED_END.sub(r"\1  // namespace", text).splitlines():
        if opened := NAMESPACE.match(line):
            namespaces.append(opened[1])
        elif line.startswith("}  // namespace"):
            namespaces.pop()
        elif "detail" not in "::".join(namespaces).split("::") and (declared := DECLARATION.match(line)):
            names.update(name for name in declared.groups() if name)
    return names


class Library:
    """The headers of a checkout, by the paths under which programs include them."""

    def __init__(self, root: Path) -> None:
        folder = root / "include"
        texts = {path.relative_to(folder).as_posix(): read(path) for path in sorted(folder.rglob("*.[hi]pp"))}
        self.names = {header: public_names(text) for header, text in texts.items()}
        self.includes: dict[str, set[str]] = {header: set(INCLUDE.findall(text)) for header, text in texts.items()}

    def reached(self, header: str) -> set[str]:
        """The header and all that it includes, at any depth."""
        found, waiting = {header}, [header]
        while waiting:
            new = (self.includes[waiting.pop()] & self.includes.keys()) - found
            found |= new
            waiting += new
        return found

    def offered(self, header: str) -> set[str]:
        """The public names that a program gets by including the header."""
        return {name for other in self.reached(header) for name in self.names[other]}

    def public_headers(self, earlier: set[str]) -> dict[str, Header]:
        """Those that declare a public name, the umbrellas in the top folder, and the paths of earlier releases."""
        public = {header for header, names in self.names.items() if names or header.count("/") == 1} | earlier
        return {
            header: Header(names=sorted(self.names[header]), reaches=sorted(self.reached(header) & public - {header}))
            for header in sorted(public)
            if header.endswith(".hpp")
        }


def commands(root: Path) -> set[str]:
    """Each script and program, alone and with each of its flags."""
    found = {script for script in ("cmake/swim", "cmake/run", "cmake/test") if (root / script).is_file()}
    for path in [*root.glob("examples/*.cpp"), *root.glob("tools/*.cpp"), *root.glob("tools/*.py")]:
        text = read(root / MOVED[path.name] if path.name in MOVED else path)
        flags = [flag for names in FLAG.findall(text) for flag in re.findall(r"(?<![\w-])-[\w-]+", names)]
        if path.suffix == ".cpp":
            found.update(f"cmake/run {path.stem} {flag}".strip() for flag in ["", *flags])
        else:
            found.update(f"tools/{path.name} {flag}" for flag in flags)
    return found


def cmake_names(root: Path) -> set[str]:
    """The options and targets that a consuming project sees."""
    files = [root / "CMakeLists.txt", *root.glob("cmake/finwake*.cmake")]
    return {option or target for path in files for option, target in CMAKE_NAME.findall(read(path))}


def hashes(release: Path) -> dict[str, str]:
    return {
        path.relative_to(release).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest()
        for path in sorted(release.rglob("*"))
        if path.is_file() and path != release / MANIFEST
    }


def read_interface(release: Path) -> Interface:
    interface: Interface = json.loads(read(release / INTERFACE))
    return interface


def changed_files(release: Path) -> Iterator[str]:
    frozen = {name: digest for digest, name in (line.split("  ", 1) for line in read(release / MANIFEST).splitlines())}
    present = hashes(release)
    for name in sorted(frozen.keys() | present.keys()):
        if name not in present:
            yield f"the frozen file {name} is missing"
        elif name not in frozen:
            yield f"{name} is not in the manifest"
        elif frozen[name] != present[name]:
            yield f"the frozen file {name} has changed"


def unguarded(release: Path, headers: dict[str, Header]) -> Iterator[str]:
    programs = "\n".join(read(path) for path in release.rglob("*.[ch]pp"))
    included = set(INCLUDE.findall(programs))
    used = set(re.findall(r"\b(?:fw::|finwake::|(?=FINWAKE_))(\w+)", programs))
    for path, header in headers.items():
        if path not in included:
            yield f"no frozen program includes {path}"
        yield from (f"no frozen program uses {name} of {path}" for name in header["names"] if name not in used)


def broken_headers(library: Library, headers: dict[str, Header]) -> Iterator[str]:
    """Names are followed rather than paths, so that a declaration may move behind a header that forwards."""
    for path, header in headers.items():
        if path not in library.names:
            yield f"{path} is gone; leave a header there that includes the new one"
            continue
        offered = library.offered(path)
        for source in [path, *header["reaches"]]:
            if lost := [name for name in headers[source]["names"] if name not in offered]:
                yield f"{path} no longer gives {', '.join(lost)} of {source}"


def faults(root: Path, library: Library, release: Path) -> Iterator[str]:
    if not (release / MANIFEST).is_file():
        yield "it is not frozen"
        return
    if changes := list(changed_files(release)):
        yield from changes
        return
    interface = read_interface(release)
    yield from unguarded(release, interface["headers"])
    yield from broken_headers(library, interface["headers"])
    yield from (f"the command `{command}` is gone" for command in sorted(set(interface["commands"]) - commands(root)))
    yield from (f"CMake's {name} is gone" for name in sorted(set(interface["cmake"]) - cmake_names(root)))


def releases(root: Path) -> list[Path]:
    return sorted(root.glob("tests/released/[0-9]*.[0-9]*"))


def check(root: Path) -> list[str]:
    if not releases(root):
        return ["tests/released holds no release"]
    library = Library(root)
    return [f"release {folder.name}: {fault}" for folder in releases(root) for fault in faults(root, library, folder)]


def freeze(root: Path, release: Path) -> list[str]:
    """Records the interface of the checkout `root`, if the programs in the folder `release` cover it."""
    if (release / MANIFEST).exists():
        return [f"{release} is frozen already"]
    earlier = [read_interface(folder) for folder in releases(root) if (folder / MANIFEST).exists()]
    headers = Library(root).public_headers({path for interface in earlier for path in interface["headers"]})
    if gaps := list(unguarded(release, headers)):
        return gaps
    interface = Interface(headers=headers, commands=sorted(commands(root)), cmake=sorted(cmake_names(root)))
    (release / INTERFACE).write_bytes(json.dumps(interface, indent=1).encode() + b"\n")
    manifest = "".join(f"{digest}  {name}\n" for name, digest in hashes(release).items())
    (release / MANIFEST).write_bytes(manifest.encode())
    return []


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--root", type=Path, default=Path(__file__).resolve().parent.parent, help="the checkout")
    parser.add_argument("--freeze", type=Path, metavar="FOLDER", help="the new release's folder in tests/released")
    arguments = parser.parse_args()
    found = freeze(arguments.root, arguments.freeze) if arguments.freeze else check(arguments.root)
    sys.exit("\n".join(found) or 0)


if __name__ == "__main__":
    main()
