# Builds and tests the packages on real machines of each platform, by the scripts that a developer runs.
name: platforms
on: [push, pull_request, workflow_dispatch]
permissions:
  contents: read

jobs:
  linux:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: linux-x64, machine: ubuntu-24.04 }
          - { target: linux-arm64, machine: ubuntu-24.04-arm }
    runs-on: ${{ matrix.machine }}
    # The scripts unpack the old C library from Debian's mirror.
    container: debian:12
    steps:
      - run: apt-get update && apt-get install --yes ca-certificates clang curl git libicu72 lld llvm
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with: { dotnet-version: 10.0.x }
      - run: git config --global --add safe.directory "$PWD"
      - run: scripts/setup --tests
      - run: scripts/release ${{ matrix.target }}
      - run: cmake --build build/${{ matrix.target }}
      - run: ctest --test-dir build/${{ matrix.target }} --output-on-failure --no-tests=error
      - run: scripts/test-packages ${{ matrix.target }}
      - uses: actions/upload-artifact@v4
        with: { name: "${{ matrix.target }}", path: dist }

  other:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: win-x64, machine: windows-2025, shell: "msys2 {0}" }
          - { target: osx-arm64, machine: macos-15, shell: bash }
    runs-on: ${{ matrix.machine }}
    defaults:
      run:
        shell: ${{ matrix.shell }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with: { dotnet-version: 10.0.x }
      - uses: actions/setup-python@v5
        with: { python-version: "3.12" }
      - uses: r-lib/actions/setup-r@v2
      - if: runner.os == 'Windows'
        uses: msys2/setup-msys2@v2
        with:
          msystem: UCRT64
          path-type: inherit
          install: make mingw-w64-ucrt-x86_64-cmake mingw-w64-ucrt-x86_64-gcc
      - run: python -m pip install "dask[dataframe,distributed]" matplotlib pandas pytest scikit-learn statsmodels
      - run: install.packages(c("data.table", "knitr", "markdown", "psych", "quadprog", "survey", "testthat", "tibble", "VGAM"))
        shell: Rscript {0}
      - run: scripts/release ${{ matrix.target }}
      - run: cmake --build build/${{ matrix.target }}
      - run: ctest --test-dir build/${{ matrix.target }} --output-on-failure --no-tests=error --timeout 900
      - run: scripts/test-packages ${{ matrix.target }}
      - uses: actions/upload-artifact@v4
        with: { name: "${{ matrix.target }}", path: dist }
