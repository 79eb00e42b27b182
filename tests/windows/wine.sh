# shellcheck shell=bash
# Sourced from the root of the checkout: installs what builds and runs Windows programs, and starts a Wine of our own.
# shellcheck source=scripts/debian.sh
. scripts/debian.sh
debian_install clang gcc-mingw-w64-x86-64-win32 lld llvm wine wine64

export WINEPREFIX=$PWD/build/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree=;mshtml=;winemenubuilder.exe='
export LC_ALL=C.UTF-8

# The server stays between programs, or each would start it again, and its services would hold CTest's pipes.
start_wine() {
  mkdir -p "$WINEPREFIX"
  wineserver --persistent >/dev/null 2>&1 || true
  wineboot >"$WINEPREFIX.log" 2>&1
}

stop_wine() {
  wineserver --kill || true
}
