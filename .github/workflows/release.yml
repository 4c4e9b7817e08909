name: Release

on:
  push:
    tags: ["v*"]
  # By hand, it builds and checks the archives and publishes nothing.
  workflow_dispatch:

jobs:
  linux-and-windows:
    strategy:
      fail-fast: false
      matrix:
        target:
          - x86_64-win7-windows-gnu
          - i686-win7-windows-gnu
          - x86_64-unknown-linux-gnu
          - i686-unknown-linux-gnu
          - aarch64-unknown-linux-gnu
          - armv7-unknown-linux-gnueabihf
    runs-on: ubuntu-latest
    # The checks take Wine and Mesa from Debian, and run them under bubblewrap.
    container:
      image: rust:1.95-bookworm
      options: --privileged
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
      - run: scripts/archive ${{ matrix.target }}
      - run: scripts/check-archive target/archives/*
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: target/archives/*

  mac:
    runs-on: macos-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: scripts/archive universal-apple-darwin
      - run: scripts/check-archive target/archives/*
      - uses: actions/upload-artifact@v4
        with:
          name: universal-apple-darwin
          path: target/archives/*

  publish:
    if: github.event_name == 'push'
    needs: [linux-and-windows, mac]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          path: archives
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" archives/* --notes-file CHANGELOG.md
        env:
          GH_TOKEN: ${{ github.token }}
