# From a tag, makes a draft release with the files of scripts/release.sh, and with wheels and a program
# for the systems that the script cannot build for. pages.yml then publishes the page.
name: release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  version:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
      - run: rustup update stable && rustup default stable
      - name: The tag names the crate's version
        run: |
          version=$(cargo pkgid | sed 's/.*[#@]//')
          if [[ $GITHUB_REF_NAME != "v$version" ]]; then
            echo "::error::the tag is $GITHUB_REF_NAME, but Cargo.toml has version $version"
            exit 1
          fi

  programs:
    needs: version
    strategy:
      matrix:
        include:
          - { runner: ubuntu-24.04, system: linux-x86_64, program: subsq-sat }
          - { runner: windows-latest, system: windows-x86_64, program: subsq-sat.exe }
          - { runner: macos-latest, system: macos-arm64, program: subsq-sat }
    runs-on: ${{ matrix.runner }}
    env:
      PROGRAM: target/dist/${{ matrix.program }}
      CARGO_PROFILE_DIST_STRIP: "true"
      # Otherwise the program needs the Visual C++ runtime to be installed.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -Ctarget-feature=+crt-static
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: rustup update stable && rustup default stable
      - name: The wheel
        run: |
          pip install "maturin>=1.16,<2"
          maturin build --profile dist --locked --out dist
      - name: The source package
        if: runner.os == 'Linux'
        run: maturin sdist --out dist
      - name: The program
        run: |
          cargo build --profile dist --locked
          "$PROGRAM" --order 6 --residuum 18 | "$PROGRAM" verify --residuum 18
      - uses: actions/upload-artifact@v7
        with:
          name: files-${{ matrix.system }}
          path: dist
      - uses: actions/upload-artifact@v7
        with:
          name: program-${{ matrix.system }}
          path: ${{ env.PROGRAM }}

  page:
    needs: version
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - run: rustup update stable && rustup default stable && rustup target add wasm32-unknown-unknown
      - run: scripts/web.sh
      - uses: actions/upload-artifact@v7
        with:
          name: files-page
          path: dist

  draft:
    needs: [programs, page]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v6
      - uses: actions/download-artifact@v8
        with:
          pattern: files-*
          merge-multiple: true
          path: dist
      - uses: actions/download-artifact@v8
        with:
          pattern: program-*
          path: programs
      - name: The archives and the checksums
        run: |
          for folder in programs/program-*; do
            scripts/pack.sh "$folder"/* "subsq-sat-${GITHUB_REF_NAME#v}-${folder#*/program-}" dist
          done
          (cd dist && sha256sum -- *) >SHA256SUMS
      - name: A draft of the release
        env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" dist/* SHA256SUMS --draft --verify-tag
