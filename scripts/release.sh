#!/usr/bin/env bash
# Builds what a release would offer: the wheel, the source package, a Linux program, a Windows
# program and the page. It publishes nothing. Run it on Debian for x86-64; docs/installing.md says what it needs.
# Usage: scripts/release.sh [FOLDER]    The folder is dist/ if none is given.
# PROFILE names cargo's profile: dist by default, or release for a quicker build.
set -euo pipefail
root=$(realpath "$(dirname "$0")/..")
out=$(realpath --canonicalize-missing -- "${1:-$root/dist}")
cd "$root"

for tool in cargo maturin npm zip /usr/bin/cargo /usr/bin/rustc x86_64-w64-mingw32-gcc; do
    if ! command -v "$tool" >/dev/null; then
        echo "error: $tool is missing; see \"Building a release\" in docs/installing.md" >&2
        exit 2
    fi
done

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
CARGO_TARGET_DIR=$(realpath --canonicalize-missing -- "${CARGO_TARGET_DIR:-target}")
export CARGO_TARGET_DIR
profile=${PROFILE:-dist}
name=subsq-sat-$(cargo pkgid | sed 's/.*[#@]//')
mkdir "$work/out"

# All is built from the source package, which shows that to be complete. Its files all have one early
# date, with which cargo would take any earlier build for up to date.
maturin sdist --out "$work/out"
mkdir "$work/source"
tar --extract --touch --strip-components=1 --file "$work"/out/*.tar.gz --directory "$work/source"
cd "$work/source"
maturin build --profile "$profile" --out "$work/out"

# With the Python package's crate named too, the library is the one that was just built.
cargo build --profile "$profile" --locked -p subsq-sat -p subsq-sat-python --bin subsq-sat
strip -o "$work/subsq-sat" "$CARGO_TARGET_DIR/$profile/subsq-sat"

# Debian has no standard library for Windows, but its Rust can build one from source.
RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 /usr/bin/cargo build --profile "$profile" --locked \
    -Zbuild-std=std,panic_unwind --target x86_64-pc-windows-gnu
x86_64-w64-mingw32-strip -o "$work/subsq-sat.exe" \
    "$CARGO_TARGET_DIR/x86_64-pc-windows-gnu/$profile/subsq-sat.exe"

cd "$root"
scripts/web.sh "$work/out"
scripts/pack.sh "$work/subsq-sat" "$name-linux-x86_64" "$work/out"
scripts/pack.sh "$work/subsq-sat.exe" "$name-windows-x86_64" "$work/out"
cd "$work"
(cd out && sha256sum -- *) >SHA256SUMS

# Only a complete set replaces an earlier one.
mkdir -p "$out"
mv out/* SHA256SUMS "$out"
echo "In $out:"
cat "$out/SHA256SUMS"
