# shellcheck shell=bash
# What the scripts need from the system, and how they get it. Source this from the project's root.

# shellcheck disable=SC2034  # the lists are read by the scripts that source this file
BUILD_PACKAGES=(gcc libc6-dev cmake ninja-build pkg-config libmicrohttpd-dev libcurl4-openssl-dev
    libjansson-dev libglpk-dev libsuitesparse-dev libsodium-dev libsqlite3-dev libjs-chart.js esbuild)
TEST_PACKAGES=(libcmocka-dev openssl curl jq python3 python3-venv ca-certificates chromium
    slurmctld slurmd slurm-client munge nginx-light sqlite3)
DEB_PACKAGES=(dpkg-dev file)
FUZZ_PACKAGES=(clang libclang-rt-dev llvm libcmocka-dev)
TEST_PACKAGES+=(git ccache debootstrap systemd "${DEB_PACKAGES[@]}" "${FUZZ_PACKAGES[@]}")
LINT_PACKAGES=(git clang-format clang-tidy shellcheck node-typescript node-chart.js)

as_root() {
    if [[ $(id -u) -eq 0 ]]; then "$@"; else sudo "$@"; fi
}

# Without apt: says which of the build's tools and libraries are missing.
list_missing_for_build() {
    local missing=() name
    for name in cc cmake ninja pkg-config esbuild; do
        command -v "$name" >/dev/null || missing+=("$name")
    done
    for name in libmicrohttpd libcurl jansson libsodium sqlite3; do
        pkg-config --exists "$name" 2>/dev/null || missing+=("$name (with headers)")
    done
    cc -E -include glpk.h -x c /dev/null >/dev/null 2>&1 || missing+=("GLPK (with headers)")
    cc -E -I/usr/include/suitesparse -include amd.h -x c /dev/null >/dev/null 2>&1 ||
        missing+=("SuiteSparse AMD (with headers)")
    compgen -G "/usr/share/javascript/chart.js/*.js" >/dev/null || compgen -G "/usr/local/share/javascript/chart.js/*.js" >/dev/null ||
        missing+=("Chart.js 3 (chart.min.js, in /usr/local/share/javascript/chart.js)")
    if ((${#missing[@]})); then
        echo "Install these with your system's package manager, then run this again:" >&2
        printf '  %s\n' "${missing[@]}" >&2
        return 1
    fi
}

is_installed() {
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null) == installed* ]]
}

# Whether the package, or another that serves as well, is there. Ubuntu's Chromium is a snap, which the tests cannot
# use, so it is never installed.
is_satisfied() {
    case $1 in
    libcurl4-openssl-dev) is_installed "$1" || is_installed libcurl4-gnutls-dev || is_installed libcurl4-nss-dev ;;
    nginx-light) [[ -x /usr/sbin/nginx ]] ;;
    chromium) is_installed "$1" || grep -qsE '^ID(_LIKE)?=.*ubuntu' /etc/os-release ;;
    *) is_installed "$1" ;;
    esac
}

apt_install() {
    as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 \
        -o APT::Get::AutomaticRemove=false --no-remove --no-install-recommends install "$@" >&2
}

# Installs those of the named Debian packages that are missing, and never removes one. It leaves out a package that
# this release lacks or that conflicts with an installed one, and fails only if the build cannot do without.
need_packages() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        echo "Not Debian or Ubuntu, so nothing is installed. This step uses: $*" >&2
        list_missing_for_build
        return
    fi
    local missing=() name
    for name in "$@"; do
        is_satisfied "$name" || missing+=("$name")
    done
    ((${#missing[@]})) || return 0
    echo "Installing ${missing[*]}" >&2
    as_root apt-get -qq update >&2
    if apt_install --simulate "${missing[@]}" 2>/dev/null; then
        apt_install "${missing[@]}"
        return
    fi
    for name in "${missing[@]}"; do
        if apt_install --simulate "$name" 2>/dev/null; then
            apt_install "$name"
        else
            echo "Left out $name: this release lacks it, or installing it would remove one of your packages." >&2
        fi
    done
    list_missing_for_build
}

# Makes .venv, with tests/requirements.txt in it.
need_python() {
    cmp -s tests/requirements.txt .venv/requirements.txt && return
    [[ -x .venv/bin/pip ]] || python3 -m venv .venv
    .venv/bin/pip install --quiet --no-compile --disable-pip-version-check -r tests/requirements.txt
    cp tests/requirements.txt .venv/requirements.txt
}

# configure FOLDER [CMAKE_OPTION...]. A folder that plain CMake has set up keeps its generator.
configure() {
    local generator=(-G Ninja)
    [[ ! -f $1/CMakeCache.txt ]] || generator=()
    cmake -S . -B "$1" "${generator[@]}" --log-level=WARNING "${@:2}" >&2
}

# build_in FOLDER [CMAKE_OPTION...]
build_in() {
    configure "$@"
    cmake --build "$1" --parallel "$(getconf _NPROCESSORS_ONLN)" >&2
}

tests_folder() {
    echo "build${1:+-${1//,/-}}"
}

# build_tests SANITIZERS [TARGET...]. SANITIZERS may be empty. That build goes through ccache if it is there, since
# the tests of the wheel and of a clone compile the same files again: see cached_build in tests/system/containers.py.
build_tests() {
    local folder targets=("${@:2}") options=(-DCMAKE_BUILD_TYPE=Debug "-DSTEER_SANITIZE=$1")
    folder=$(tests_folder "$1")
    [[ -n $1 ]] || options=(-DCMAKE_BUILD_TYPE=Release "-DCMAKE_C_COMPILER_LAUNCHER=$(command -v ccache || true)")
    configure "$folder" -DSTEER_TESTS=ON -DSTEER_WERROR=ON "${options[@]}" &&
        CCACHE_BASEDIR=$PWD CCACHE_DEPEND=1 cmake --build "$folder" --parallel "$(getconf _NPROCESSORS_ONLN)" \
            --target "${targets[@]:-all}" >&2
}

# run_tests SANITIZERS [CTEST_OPTION...]. Many tests mostly wait, so one more runs at a time than there are processors.
run_tests() {
    (cd "$(tests_folder "$1")" &&
        ctest --output-on-failure --no-tests=error --parallel "$(($(getconf _NPROCESSORS_ONLN) + 1))" "${@:2}")
}
