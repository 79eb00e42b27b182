# shellcheck shell=bash
# Sourced by the scripts that need Debian's packages. All but debian_install only unpack them into a folder: apt gets
# a state of its own, and the mirror is the one that this machine already uses.

debian_release=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)

debian_mirror() {
  # shellcheck disable=SC2016 # The field is apt's.
  apt-get indextargets --no-release-info --format '$(REPO_URI)' \
    'Identifier: Packages' 'Component: main' "Release: $debian_release" | sed -n 1p | grep . ||
    { echo "This needs Debian's packages, but apt knows no Debian mirror here." >&2; return 1; }
}

# debian_open FOLDER SUITES [ARCHITECTURE [COMPONENTS]]
# Makes an apt state in which nothing is installed. SUITES is one name or several, as in "sid experimental".
debian_open() {
  local mirror suite architecture=${3:-$(dpkg --print-architecture)}
  mirror=$(debian_mirror) || return
  mkdir -p "$1"/{lists,archives}/partial
  debian_state=$(realpath "$1")
  : >"$debian_state/status"
  for suite in $2; do
    echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $suite ${4:-main}"
  done >"$debian_state/sources.list"
  debian_options=(
    -o "Dir::Etc::SourceList=$debian_state/sources.list" -o Dir::Etc::SourceParts=-
    -o "Dir::State=$debian_state" -o "Dir::State::status=$debian_state/status" -o "Dir::Cache=$debian_state"
    -o "APT::Architecture=$architecture" -o "APT::Architectures=$architecture"
    -o "APT::Sandbox::User=$(id -un)" -o Acquire::Languages=none -o Acquire::GzipIndexes=false
  )
  debian_apt update --error-on=any --no-list-cleanup
}

# apt-get, on the state that was opened last.
debian_apt() {
  apt-get -qq "${debian_options[@]}" "$@"
}

# debian_extract ROOT PACKAGE...: those packages alone.
debian_extract() {
  (cd "$debian_state/archives" && debian_apt download "${@:2}") && debian_empty_archives "$1"
}

# debian_unpack ROOT PACKAGE...: those packages and all that they depend on. No maintainer script runs.
debian_unpack() {
  debian_apt install --yes --download-only --no-install-recommends "${@:2}" && debian_empty_archives "$1"
}

debian_empty_archives() {
  local link
  mkdir -p "$1"
  printf '%s\0' "$debian_state"/archives/*.deb | xargs -0 -P 2 -I {} dpkg-deb --extract {} "$1" || return
  rm "$debian_state"/archives/*.deb
  # An absolute link would lead into this machine. A relative one also survives a move and a chroot.
  find "$1" -type l -lname '/*' | while read -r link; do
    ln -sfn "$(realpath -ms --relative-to="${link%/*}" "$1$(readlink "$link")")" "$link"
  done
}

# debian_cached NAME COMMAND...: prints the folder NAME of wynn's cache. If there is none yet, the command runs in an
# empty folder, and what it leaves in "root" becomes that folder. Do not test its status, or "set -e" stops applying.
debian_cached() (
  set -e
  folder=${XDG_CACHE_HOME:-$HOME/.cache}/wynn/$1
  if [ ! -d "$folder" ]; then
    mkdir -p "$(dirname "$folder")"
    work=$(mktemp -d "$folder.XXXXXX")
    trap 'rm -rf "$work"' EXIT
    cd "$work"
    "${@:2}" >&2
    mv --no-target-directory "$work/root" "$folder"
  fi
  echo "$folder"
)

# debian_install PACKAGE...: installs on this machine those that are missing.
debian_install() {
  local package missing=() apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
  for package in "$@"; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  [ "$(id -u)" -eq 0 ] || apt=(sudo "${apt[@]}")
  echo "Installing ${missing[*]}"
  "${apt[@]}" update
  "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" >/dev/null
}
