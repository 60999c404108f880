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
    runs-on: ubuntu-latest
    # The program runs on no older glibc than it is built with, so the image fixes that at Debian
    # 12's, whichever runner is current. The proof needs the right to make private mounts.
    container:
      image: python:3.11-bookworm
      options: --cap-add SYS_ADMIN --security-opt apparmor=unconfined --init
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - name: Lint, test, build and prove
        run: .ci/run
      - uses: actions/upload-artifact@v6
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
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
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
      - uses: actions/upload-artifact@v6
        with:
          name: tailgui-${{ matrix.system }}
          path: dist/tailgui-*
          if-no-files-found: error
