# From a tag: the programs and wheels for three systems, and the page, which it also publishes.
name: release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  programs:
    strategy:
      matrix:
        include:
          - { runner: ubuntu-22.04, system: linux-x86_64, ending: "" }
          - { runner: windows-latest, system: windows-x86_64, ending: .exe }
          - { runner: macos-latest, system: macos-arm64, ending: "" }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    env:
      SYSTEM: ${{ matrix.system }}
      ENDING: ${{ matrix.ending }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: rustup update stable && rustup default stable
      - name: The wheel
        run: |
          pip install "maturin>=1.16,<2"
          maturin build --profile dist --out dist
      - name: The program
        run: |
          cargo build --profile dist --locked
          folder=subsq-sat-${GITHUB_REF_NAME#v}-$SYSTEM
          mkdir "$folder"
          cp -r "target/dist/subsq-sat$ENDING" LICENSE LICENSE-THIRD-PARTY CITATION.cff README.md docs encodings examples "$folder"
          "$folder/subsq-sat" --order 6 --residuum 18 | "$folder/subsq-sat" verify --residuum 18
          if [[ $ENDING ]]; then 7z a "dist/$folder.zip" "$folder"; else tar -czf "dist/$folder.tar.gz" "$folder"; fi
      - uses: actions/upload-artifact@v4
        with:
          name: files-${{ matrix.system }}
          path: dist

  page:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - run: rustup update stable && rustup default stable && rustup target add wasm32-unknown-unknown
      - run: scripts/web.sh && mkdir site && cp dist/subsq-sat.html site/index.html
      - uses: actions/upload-artifact@v4
        with:
          name: files-page
          path: dist
      - uses: actions/upload-pages-artifact@v4
        with:
          path: site

  publish:
    needs: [programs, page]
    runs-on: ubuntu-latest
    permissions:
      contents: write
      pages: write
      id-token: write
    environment:
      name: github-pages
    steps:
      - uses: actions/download-artifact@v5
        with:
          pattern: files-*
          merge-multiple: true
          path: dist
      - name: A draft of the release
        env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" dist/* --draft --repo "$GITHUB_REPOSITORY"
      - uses: actions/deploy-pages@v4
