name: Release

# A tag such as v0.1.0 publishes the installers. Run by hand, it only keeps them as artifacts.
on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  package:
    strategy:
      fail-fast: false
      # Each Mac builds for itself, since npm installs only the native packages of the machine that it is on.
      matrix:
        include:
          - { os: ubuntu-24.04, command: linux-unpacked/resources/bin/craftport }
          - { os: windows-2025, command: win-unpacked/resources/bin/craftport.cmd }
          - { os: macos-15, command: mac-arm64/Craftport.app/Contents/Resources/bin/craftport }
          - { os: macos-15-intel, command: mac/Craftport.app/Contents/Resources/bin/craftport }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with: { node-version: 22, cache: npm }
      - name: Check that the tag names this version
        if: github.ref_type == 'tag'
        run: |
          version="v$(node -p "require('./package.json').version")"
          [ "$GITHUB_REF_NAME" = "$version" ] || { echo "::error::package.json is at $version"; exit 1; }
      - run: npm ci --ignore-scripts
      - run: npm run package
        env: { CSC_IDENTITY_AUTO_DISCOVERY: "false" }
      - name: Run the packed command line
        run: |
          "dist/${{ matrix.command }}" ports
          "dist/${{ matrix.command }}" status sim:axell --json | grep OMU-M
      - uses: actions/upload-artifact@v5
        with:
          name: installers-${{ matrix.os }}
          if-no-files-found: error
          compression-level: 0
          path: |
            dist/*.exe
            dist/*.dmg
            dist/*.zip
            dist/*.AppImage
            dist/*.deb

  publish:
    if: github.ref_type == 'tag'
    needs: package
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with: { pattern: installers-*, merge-multiple: true }
      - name: Attach the installers and their checksums
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum Craftport-* > SHA256SUMS
          if gh release view "$GITHUB_REF_NAME" > /dev/null; then
            gh release upload "$GITHUB_REF_NAME" --clobber Craftport-* SHA256SUMS
          else
            gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes Craftport-* SHA256SUMS
          fi
