# Builds the packages of a release. For a tag such as v1.2.3 it also attaches them to a draft release.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    name: ${{ matrix.name }}
    runs-on: ubuntu-latest
    container: debian:12 # The cross-builds take their sources from its packages.
    timeout-minutes: 120
    strategy:
      fail-fast: false
      matrix:
        include:
          - name: debian
            files: build/gloam_*.deb
          - name: windows
            files: build/gloam-windows.zip
          - name: web
            files: |
              build/gloam-*.tgz
              build/gloam-blender.zip
    defaults:
      run:
        shell: bash
    steps:
      - name: Install what the scripts take for granted
        run: apt-get update -qq && apt-get install -y -qq --no-install-recommends ca-certificates git python3 xz-utils

      - uses: actions/checkout@v4

      - name: Check the tag against the version
        if: github.ref_type == 'tag'
        run: grep -F "project(gloam VERSION ${GITHUB_REF_NAME#v} " CMakeLists.txt

      - name: Build the Debian package
        if: matrix.name == 'debian'
        run: |
          scripts/packages dpkg-dev file
          scripts/build
          cd build && cpack

      - name: Build the Windows zip
        if: matrix.name == 'windows'
        run: scripts/windows

      - uses: actions/checkout@v4
        if: matrix.name == 'web'
        with:
          repository: emscripten-core/emsdk
          ref: 3.1.58
          path: build/emsdk

      - name: Build both npm packages and the Blender add-on
        if: matrix.name == 'web'
        run: |
          build/emsdk/emsdk install 3.1.58
          build/emsdk/emsdk activate 3.1.58
          EMSDK=$PWD/build/emsdk scripts/web-baker
          npm pack --pack-destination build ./runtime/engines/web

      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          path: ${{ matrix.files }}
          if-no-files-found: error

  release:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: packages
          merge-multiple: true

      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --verify-tag --generate-notes packages/*
        env:
          GH_TOKEN: ${{ github.token }}
