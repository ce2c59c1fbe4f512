# The stages of .ci/run. Each is a function that may use one core and the folder $work.

strict=(-std=c++20 -march=native -fopenmp -Wall -Wextra -Wconversion -Wshadow -Werror
        -I"$root/include" -I"$root/tests" -isystem /usr/include/eigen3 -DDOCTEST_CONFIG_SUPER_FAST_ASSERTS)

# Open MPI stays on this machine: shared memory between ranks, and loopback to start them.
export OMPI_MCA_plm=isolated OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo
export OMPI_MCA_btl_vader_single_copy_mechanism=none OMPI_MCA_rmaps_base_oversubscribe=1
export OMPI_MCA_hwloc_base_binding_policy=none OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1

add_mpi_headers() {
    local folder
    for folder in $(mpicxx --showme:incdirs); do strict+=(-isystem "$folder"); done
}

headers() { (cd include && find finwake -name '*.hpp' | sort); }

# The sources in the given folders, less those that must not compile and those that must not change.
sources() { find "$@" -name '*.cpp' -not -path 'tests/compile_errors/*' -not -path tests/main.cpp \
    -not -path 'tests/released/*' | sort; }

program_folders() { find examples tools bench -maxdepth 0 2>/dev/null || true; }

# Configures, builds and tests a preset in $work/<folder>: check_preset PRESET FOLDER TARGETS LABEL [CMake options].
check_preset() {
    local preset=$1 folder=$work/$2 targets=$3 label=$4
    shift 4
    cmake --preset "$preset" -B "$folder" -DFINWAKE_WERROR=ON "$@"
    cmake --build "$folder" --target $targets --parallel 1 -- -k 0
    ctest --test-dir "$folder" --label-regex "$label" --output-on-failure --no-tests=error
}

# The README's command, with GCC's warnings as errors, and with the programs and tests that use MPI.
stage_test() { CXX=g++ cmake/test -DFINWAKE_WERROR=ON -DFINWAKE_MPI=ON -DFINWAKE_TEST_PYTHON="$python"; }

# The unit tests, and the fuzz targets on their kept inputs.
stage_sanitize() {
    check_preset sanitize build "unit_tests fuzz_programs" "unit|fuzz" -DFINWAKE_TEST_BATCHES=1 -DFINWAKE_FUZZ=ON \
        -DCMAKE_UNITY_BUILD=ON
}

# Each vector width. The test and sanitize stages add the machine's own, with OpenMP, on both compilers.
stage_kernels() {
    local options=(-DFINWAKE_BUILD_EXAMPLES=OFF -DFINWAKE_BUILD_BENCHMARKS=OFF -DFINWAKE_TEST_BATCHES=1
                   -DFINWAKE_TEST_FILES='kernels_*')
    if [[ $(uname -m) != x86_64 ]]; then
        check_preset release native unit_tests unit "${options[@]}" -DFINWAKE_OPENMP=OFF
        return
    fi
    # Without OpenMP a sweep starts its own threads, so that is tested here too.
    check_preset release sse2 unit_tests unit "${options[@]}" -DFINWAKE_ARCH=x86-64 -DFINWAKE_OPENMP=OFF \
        -DFINWAKE_TEST_FILES='kernels_*;study_sweep'
    if grep -qw avx2 /proc/cpuinfo; then
        check_preset release avx2 unit_tests unit "${options[@]}" -DFINWAKE_ARCH=x86-64-v3
    fi
    if grep -qw avx512vl /proc/cpuinfo; then
        check_preset release avx512 unit_tests unit "${options[@]}" -DFINWAKE_ARCH=x86-64-v4 -DFINWAKE_OPENMP=OFF \
            -DCMAKE_CXX_COMPILER=clang++
    fi
}

# GCC's optimiser has warnings that only AVX-512 brings out. Nothing is run, so any x86-64 machine can look for them.
stage_avx512() {
    [[ $(uname -m) == x86_64 ]] || return 0
    ! grep -qw avx512vl /proc/cpuinfo || return 0  # The test stage has seen them.
    for part in kernels solver structures; do
        g++ "${strict[@]}" -march=x86-64-v4 -O2 -DNDEBUG -DFINWAKE_COMPILED -S include/finwake/compiled/$part.cpp -o /dev/null
    done
}

# clang-tidy and Clang's warnings. The sources are merged, so that the library is parsed and instantiated once.
stage_tidy() {
    local unit status=0 units
    units=$(/usr/bin/python3 .ci/merge_sources.py "$work/merged.cpp" $(headers | sed 's|^|include/|') \
        $(sources tests $(program_folders)))
    add_mpi_headers
    strict+=(-Wno-return-type)  # Inside a namespace, `main` is an ordinary function.
    for unit in $units; do clang-tidy --quiet --config-file=.clang-tidy "$unit" -- "${strict[@]}" || status=1; done
    printf '#include "%s"\n' "$root"/python/src/*.cpp >"$work/extension.cpp"
    clang-tidy --quiet --config-file=.clang-tidy --header-filter=/python/src/ "$work/extension.cpp" -- "${strict[@]}" \
        -DFINWAKE_COMPILED -Ipython/src -isystem "$("$python" -m nanobind --include_dir)" \
        -isystem "$("$python" -c 'import sysconfig; print(sysconfig.get_path("include"))')" || status=1
    return $status
}

stage_headers() {
    add_mpi_headers
    /usr/bin/python3 -B .ci/check_headers.py "$work" clang++ "${strict[@]}"
}

stage_errors() { tests/compile_errors/run "${strict[@]}" -DFINWAKE_COMPILED; }

# The test stage runs the released programs on finwake::compiled. Here they are checked header-only.
stage_released() {
    local release
    /usr/bin/python3 -B .ci/check_released.py
    /usr/bin/python3 -B tests/released/test_check_released.py
    add_mpi_headers
    for release in tests/released/[0-9]*/; do
        find "$release" -name '*.cpp' -not -name main.cpp | sort | sed 's|.*|#include "&"|' |
            clang++ "${strict[@]}" -fsyntax-only -x c++ -
    done
}

stage_package() { tests/package/run; }

stage_format() {
    find include python/src tests $(program_folders) -name '*.[chi]pp' -print0 | xargs -0 clang-format --dry-run --Werror
}

# All Python but the scripts that are older than this check.
stage_python() {
    local files
    files=$(git ls-files '*.py' '*.pyi' | grep -v -x -F -f .ci/untyped_scripts.txt)
    "$python" -m ruff check --no-cache $files
    "$python" -m ruff format --no-cache --check python examples bench tools/manual
    "$python" -m mypy --cache-dir="$work/cache" $(grep '^python/finwake/' <<<"$files")
    "$python" -m mypy --cache-dir="$work/cache" --allow-untyped-calls --follow-imports=silent \
        $(grep -v -E '(^|/)tests/|^python/' <<<"$files")
}

# As a user gets it. The test stage has tested the same sources, with this machine's own vectors.
stage_wheel() { python/tests/install "$work"; }

# The second build must fail, for a name that has no comment.
stage_manual() {
    cmake/manual build --site-dir "$work/site"
    rm -rf "$work/copy"
    mkdir "$work/copy"
    git ls-files -z | xargs -0 cp --parents --target-directory "$work/copy"
    echo 'namespace finwake { void unexplained(); }' >>"$work/copy/include/finwake/core/fluid.hpp"
    (cd "$work/copy" && ! "$python" -B -m mkdocs build >"$work/refusal.txt" 2>&1)
    grep 'unexplained has no comment' "$work/refusal.txt"
}

stage_layers() { /usr/bin/python3 -B .ci/check_layers.py; }

stage_snippets() { /usr/bin/python3 .ci/check_snippets.py; }
