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

# Installs the dependency group $2 of pyproject.toml into the environment $1.
install_group() {
    "$1/bin/python" -m pip install --quiet --disable-pip-version-check 'pip>=25.1'
    "$1/bin/python" -m pip install --quiet --disable-pip-version-check --group "$2"
}

# The environment of the tools, with the group $1.
TOOLS=target/tools
install_tools() {
    "$TOOLS/bin/python" -m pip --version >/dev/null 2>&1 || new_environment "$TOOLS"
    install_group "$TOOLS" "$1"
}
