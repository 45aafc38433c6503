# Builds the downloads for a tag such as v0.2.0, and attaches them to a draft release.
# This workflow has not been run, and neither has scripts/package on Windows or on a Mac.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  # This comes first, since every download carries its trustscope.html.
  web:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - run: rustup update stable --no-self-update
      - run: python3 scripts/package web
      - uses: actions/upload-artifact@v6
        with:
          name: web
          path: |
            dist/trustscope.html*
            dist/trustscope-web.zip*
          if-no-files-found: error

  linux:
    needs: web
    runs-on: ubuntu-latest
    # A program needs the glibc that it was built on, and this image has an old one: 2.35.
    container: ubuntu:22.04
    env:
      DEBIAN_FRONTEND: noninteractive
    steps:
      - run: |
          apt-get update
          apt-get install --yes --no-install-recommends build-essential ca-certificates curl git python3
          curl --proto '=https' --tlsv1.2 --silent --show-error --fail https://sh.rustup.rs | sh -s -- -y --profile minimal
          echo "$HOME/.cargo/bin" >> "$GITHUB_PATH"
      - uses: actions/checkout@v5
      - uses: actions/download-artifact@v7
        with:
          name: web
          path: dist
      - run: python3 scripts/package linux --built-page
      - uses: actions/upload-artifact@v6
        with:
          name: linux
          path: dist/trustscope-linux-*
          if-no-files-found: error

  windows-and-macos:
    needs: web
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: windows-latest, system: windows }
          - { runner: macos-latest, system: macos }
          - { runner: macos-15-intel, system: macos }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - uses: actions/download-artifact@v7
        with:
          name: web
          path: dist
      - run: rustup update stable --no-self-update
      - run: python scripts/package ${{ matrix.system }} --built-page
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.runner }}
          path: dist/trustscope-${{ matrix.system }}-*
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: [web, linux, windows-and-macos]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --generate-notes --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
