# Installs what a fresh machine lacks. The scripts source it from the root of the project.

PATH="$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"

has() { command -v "$1" >/dev/null; }

install_packages() {
    if ! has apt-get; then
        echo "error: please install $*" >&2
        return 1
    fi
    local as_root=()
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@"
}

install_rust() {
    # rustc links through the system's C compiler driver.
    has cc || install_packages gcc libc6-dev
    if ! cargo --version >/dev/null 2>&1; then
        has rustup || install_packages rustup
        rustup default stable
    fi
}

# Makes an empty virtual environment in the folder $1.
new_environment() {
    python3 -c 'import ensurepip' 2>/dev/null || install_packages python3 python3-venv
    python3 -m venv --clear "$1"
}

# Runs `pip install` in the environment $1. Of the large libraries, few modules are ever imported.
pip_install() {
    "$1/bin/python" -m pip install --quiet --disable-pip-version-check --no-compile "${@:2}"
}

# Installs the dependency group $2 of pyproject.toml into the environment $1, which it makes if need be.
install_environment() {
    "$1/bin/python" -m pip --version >/dev/null 2>&1 || new_environment "$1"
    pip_install "$1" 'pip>=25.1'
    pip_install "$1" --group "$2"
}

# Installs the wheel $2 into the environment $1, in place of any earlier build.
install_wheel() {
    pip_install "$1" --no-index --force-reinstall "$2"
}

# The environment of the tools, with the group $1.
TOOLS=target/tools
install_tools() {
    install_environment "$TOOLS" "$1"
}
