# The lints and the tests of the library, the Python package and the page. .ci/run adds the checks that
# need outside solvers, Wine or Slurm.
name: ci

on: [push, pull_request]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  rust:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
      - run: rustup update stable && rustup default stable && rustup component add clippy rustfmt
      - run: cargo fmt --all --check
      - run: cargo clippy --locked --workspace --all-targets -- -D warnings
      - run: cargo clippy --locked --all-targets --no-default-features -- -D warnings
      - run: RUSTDOCFLAGS='-D warnings' cargo doc --locked --no-deps --lib
      - run: shellcheck .ci/run .ci/slurm .ci/wine scripts/*.sh
      - run: scripts/notices.sh --check
      - run: cargo test --locked

  python:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: rustup update stable && rustup default stable
      - run: pip install . -r benches/requirements.txt -r python/tests/requirements.txt -r .ci/requirements.txt
      - run: ruff check benches examples python && ruff format --check benches examples python
      - run: mypy --strict benches python/subsq_sat
      - run: pytest

  page:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - run: rustup update stable && rustup default stable && rustup target add wasm32-unknown-unknown
      - run: cargo build --locked && scripts/web.sh
      - working-directory: web
        env:
          PROGRAM: ${{ github.workspace }}/target/debug/subsq-sat
        run: |
          npm run lint
          node tests/native.mjs "$PROGRAM"
          BROWSER=google-chrome npm test
          BROWSER=firefox npm test
