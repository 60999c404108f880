name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  linux:
    # The program runs on no older glibc than it is built with, so this is the oldest runner.
    runs-on: ubuntu-22.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Lint, test, build and prove
        run: .ci/run
      - uses: actions/upload-artifact@v4
        with:
          name: tailgui-linux
          path: dist/tailgui-*
          if-no-files-found: error

  standalone:
    strategy:
      fail-fast: false
      matrix:
        system: [windows, macos]
    runs-on: ${{ matrix.system }}-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Build
        run: python packaging/build.py
      - name: Install what the proof needs
        run: python -m pip install --editable ".[dev]"
      - name: Prove
        # These runners need not have R, and outside CI a part that lacks it is skipped.
        run: env -u CI python -m pytest packaging/proof
        shell: bash
      - uses: actions/upload-artifact@v4
        with:
          name: tailgui-${{ matrix.system }}
          path: dist/tailgui-*
          if-no-files-found: error
