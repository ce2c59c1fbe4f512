"""merge_sources.py OUTPUT FILE...: merges headers and sources into one translation unit, for checks that do not link.

All of the sources' includes come first. Then each source is included inside a namespace of its own, where its
includes do nothing and its names, `main` among them, meet no other's. Prints the files to check: OUTPUT, and any
source that opens a library's namespace and so cannot be put in another.
"""
import re
import sys
from pathlib import Path

OPENS_LIBRARY = re.compile(r"^namespace (finwake|std|Eigen|boost|doctest)\b[^=\n]*\{|^struct (std|doctest)::", re.M)

output, *files = (Path(name).resolve() for name in sys.argv[1:])
includes, bodies, alone = [], [], []
for number, file in enumerate(files):
    text = file.read_text("utf-8")
    if file.suffix == ".hpp":
        includes.append(f'"{file}"')
    elif OPENS_LIBRARY.search(text):
        alone.append(file)
    else:
        for name in re.findall(r'^\s*#\s*include\s*([<"].+?[>"])', text, re.M):
            beside = file.parent / name[1:-1]
            includes.append(f'"{beside}"' if name[0] == '"' and beside.is_file() else name)
        bodies.append(
            f"#define LLVMFuzzerTestOneInput LLVMFuzzerTestOneInput{number}\n"
            f'namespace source_{number} {{\n#include "{file}"\n}}\n'
            "#undef LLVMFuzzerTestOneInput\n"
        )

# The first line keeps doctest's own source out, which a file may ask for and which cannot stand in a namespace.
output.write_text("#define DOCTEST_LIBRARY_IMPLEMENTATION\n"
                  + "".join(f"#include {name}\n" for name in dict.fromkeys(includes)) + "".join(bodies))
print(output, *alone, sep="\n")
