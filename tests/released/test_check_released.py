"""Breaks each promise in a small checkout, and expects .ci/check_released.py to say which."""
import sys
import tempfile
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / ".ci"))

import check_released

FIN = """namespace finwake {
namespace detail {
class Hidden;
}
struct Fin {
};
inline Fin make_fin(double chord) {
}
}  // namespace finwake
"""
PROGRAM = "#include <finwake/all.hpp>\n#include <finwake/shape/fin.hpp>\nfw::Fin fin = fw::make_fin(1);\n"
FILES = {
    "include/finwake/all.hpp": '#include "finwake/shape/inner.hpp"\n',
    "include/finwake/shape/inner.hpp": '#include "finwake/shape/inner.ipp"\n',
    "include/finwake/shape/inner.ipp": '#include "finwake/shape/fin.hpp"\n',
    "include/finwake/shape/fin.hpp": FIN,
    "examples/fin.cpp": 'app.add_option("--mass", mass, "kg");\n',
    "CMakeLists.txt": 'option(FINWAKE_MPI "" OFF)\nadd_library(finwake::finwake ALIAS finwake)\n',
    "tests/released/1.0/program.cpp": PROGRAM,
    "tests/released/1.0/stored/steps.csv": "time\n1\n",
}


class Checks(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.root = Path(folder.name)
        for name, text in FILES.items():
            self.write(name, text)
        self.assertEqual(self.freeze("1.0"), [])
        self.assertEqual(check_released.check(self.root), [])

    def write(self, name: str, text: str) -> None:
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        (self.root / name).write_bytes(text.encode())

    def freeze(self, release: str) -> list[str]:
        return check_released.freeze(self.root, self.root / "tests/released" / release)

    def expect(self, fault: str) -> None:
        self.assertIn(fault, "\n".join(check_released.check(self.root)))

    def test_changed_file(self) -> None:
        self.write("tests/released/1.0/stored/steps.csv", "time\r\n1\r\n")
        self.expect("stored/steps.csv has changed")

    def test_missing_file(self) -> None:
        (self.root / "tests/released/1.0/program.cpp").unlink()
        self.expect("program.cpp is missing")

    def test_added_file(self) -> None:
        self.write("tests/released/1.0/late.cpp", "")
        self.expect("late.cpp is not in the manifest")

    def test_release_that_is_not_frozen(self) -> None:
        self.write("tests/released/1.1/program.cpp", PROGRAM)
        self.expect("release 1.1: it is not frozen")

    def test_release_is_frozen_once(self) -> None:
        self.assertIn("frozen already", self.freeze("1.0")[0])

    def test_programs_that_leave_something_out(self) -> None:
        self.write("tests/released/1.1/program.cpp", "#include <finwake/shape/fin.hpp>\nfw::Fin fin;\n")
        self.assertEqual(self.freeze("1.1"), ["no frozen program includes finwake/all.hpp",
                                              "no frozen program uses make_fin of finwake/shape/fin.hpp"])

    def test_moved_header_needs_one_that_forwards(self) -> None:
        (self.root / "include/finwake/shape/fin.hpp").rename(self.root / "include/finwake/shape/moved.hpp")
        self.write("include/finwake/shape/inner.ipp", '#include "finwake/shape/moved.hpp"\n')
        self.expect("finwake/shape/fin.hpp is gone")
        self.write("include/finwake/shape/fin.hpp", '#include "finwake/shape/moved.hpp"\n')
        self.assertEqual(check_released.check(self.root), [])

    def test_dropped_include(self) -> None:
        self.write("include/finwake/shape/inner.ipp", "namespace finwake {\nstruct Fin;\n}\n")
        self.expect("finwake/all.hpp no longer gives Fin, make_fin of finwake/shape/fin.hpp")

    def test_name_hidden_in_detail(self) -> None:
        self.write("include/finwake/shape/fin.hpp", FIN.replace("namespace finwake {", "namespace finwake::detail {"))
        self.expect("finwake/shape/fin.hpp no longer gives Fin, make_fin")

    def test_renamed_flag(self) -> None:
        self.write("examples/fin.cpp", 'app.add_option("--weight", mass, "as --mass was");\n')
        self.expect("`cmake/run fin --mass` is gone")
        self.write("examples/fin.cpp", 'app.add_option("--weight,--mass", mass, "kg");\n')
        self.assertEqual(check_released.check(self.root), [])

    def test_removed_program(self) -> None:
        (self.root / "examples/fin.cpp").unlink()
        self.expect("`cmake/run fin` is gone")

    def test_removed_cmake_names(self) -> None:
        self.write("CMakeLists.txt", "")
        self.expect("FINWAKE_MPI is gone")
        self.expect("finwake::finwake is gone")


if __name__ == "__main__":
    unittest.main()
