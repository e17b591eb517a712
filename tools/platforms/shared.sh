# What the scripts of this folder have in common. Each builds its platform once, in .platforms/NAME.
set -euo pipefail
root=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
home=$root/.platforms/$(basename "$0")
mkdir -p "$home"
cd "$root"
export XDG_CACHE_HOME=$home/cache
unset PYTHONDONTWRITEBYTECODE NUMBA_CACHE_DIR

# need PROGRAM PACKAGE...: install these Debian packages unless the program is there.
need() {
    command -v "$1" > /dev/null && return
    if [ "$(id -u)" != 0 ]; then
        echo "$1 is missing: install ${*:2}" >&2
        exit 2
    fi
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${@:2}" > /dev/null
}

# conda_python FOLDER VERSION [OPTION...]
conda_python() {
    if ! command -v micromamba > /dev/null; then
        echo "micromamba is missing: it fetches each Python from conda-forge" >&2
        exit 2
    fi
    micromamba create -q -y -p "$1" -c conda-forge "python=$2" "${@:3}" > /dev/null
}

# install_libraries OPTION...: the options tell uv where to put them, and for what.
install_libraries() {
    .venv/bin/uv pip install -q -r pyproject.toml --extra test "$@"
}

is_built() {
    [ "$home/built" -nt pyproject.toml ] && [ "$home/built" -nt "$0" ]
}
