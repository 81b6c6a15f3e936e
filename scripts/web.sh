#!/usr/bin/env bash
# Builds the page, as one file.
# Usage: scripts/web.sh [FOLDER]    The folder is dist/ if none is given.
set -euo pipefail
root=$(realpath "$(dirname "$0")/..")
out=${1:-$root/dist}
mkdir -p "$out"
out=$(realpath "$out")
cd "$root"

lacks() {
    echo "error: $1 is missing; $2" >&2
    exit 2
}
command -v cargo >/dev/null || lacks cargo "install Rust 1.95 or later"
command -v npm >/dev/null || lacks npm "install Node.js 20 or later"

wasm=wasm32-unknown-unknown
build=(build --profile web --locked -p subsq-sat-web --lib --target "$wasm")
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target}
# A message of a panic names its source, but not the home of whoever built it.
export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="-Ctarget-feature=+simd128 --remap-path-prefix=$HOME=~"
if [[ -d $(rustc --print target-libdir --target "$wasm") ]]; then
    cargo "${build[@]}"
elif [[ -x /usr/bin/cargo && -d $(/usr/bin/rustc --print sysroot)/lib/rustlib/src ]]; then
    # Debian's Rust has the source of the standard library, and rustup's has the linker.
    linker=$(dirname "$(rustc --print target-libdir)")/bin/rust-lld
    RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=$linker \
        /usr/bin/cargo "${build[@]}" -Zbuild-std=std,panic_abort
else
    lacks "Rust's target $wasm" "run \`rustup target add $wasm\`, or on Debian install rustc-web, cargo-web and rust-web-src"
fi
cargo run --locked -p subsq-sat-bind --example bind -- \
    "$CARGO_TARGET_DIR/$wasm/web/subsq_sat_web.wasm" web/built

cd web
npm ci --no-audit --no-fund
node build.mjs "$out/subsq-sat.html"
echo "$out/subsq-sat.html"
