# What the scripts beside this one share. They start in the project's root.

target=${CARGO_TARGET_DIR:-$PWD/target}

# Installs the Debian packages named after `--`, unless the command before it succeeds.
install_unless() {
  local probe=()
  while [ "$1" != -- ]; do probe+=("$1") && shift; done
  shift
  "${probe[@]}" >/dev/null 2>&1 && return
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends "$@"
}
