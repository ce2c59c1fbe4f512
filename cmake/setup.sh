# Shared by the scripts of this folder and by CI.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}

# Installs the Debian packages that are missing, and with them whatever every build needs.
# On other systems it does nothing, and CMake names what it cannot find.
install_missing() {
    command -v apt-get >/dev/null || return 0
    local package missing=() as_root=()
    command -v "${CXX:-c++}" >/dev/null || missing+=(g++)
    command -v cmake >/dev/null || missing+=(cmake)
    command -v ninja >/dev/null || missing+=(ninja-build)
    for package in libeigen3-dev libxsimd-dev "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0

    echo "Installing ${missing[*]}" >&2
    ((EUID == 0)) || as_root=(sudo)
    # One unreachable source fails the update, though the others may well have the packages.
    "${as_root[@]}" apt-get update -qq >&2 || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 ||
        { echo "Could not install them. As root, run: apt-get install ${missing[*]}" >&2; return 1; }
}

# Makes build/venv, with what the Python package's tests, its checks and the manual need. Sets `python` to its interpreter.
make_venv() {
    local venv=$root/build/venv wanted=$root/python/requirements.txt system=python3
    python=$venv/bin/python
    cmp -s "$wanted" "$venv/requirements.txt" && "$python" -c "" && return 0
    install_missing python3-venv python3-dev || return
    ! command -v apt-get >/dev/null || system=/usr/bin/python3
    echo "Installing python/requirements.txt in build/venv" >&2
    "$system" -c 'import sys; sys.exit(sys.version_info < (3, 11) and "The package needs Python 3.11 or newer.")' &&
        "$system" -m venv --clear "$venv" && quietly "$python" -m pip install --requirement "$wanted" && cp "$wanted" "$venv"
}

# Runs a command, and shows what it printed only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) || { echo "$output" >&2; return 1; }
}
