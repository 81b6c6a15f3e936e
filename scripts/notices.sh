#!/usr/bin/env bash
# Writes LICENSE-THIRD-PARTY, the notices that the dependencies' licences require. It needs
#     cargo install cargo-about --features cli
# With --check it needs nothing, and only fails if a dependency is missing from that file.
set -euo pipefail
cd "$(dirname "$0")/.."
if [[ ${1:-} != --check ]]; then
    cargo fetch --locked
    cargo about generate --workspace --frozen --fail --config scripts/notices/about.toml \
        --output-file LICENSE-THIRD-PARTY scripts/notices/template.hbs
fi
cargo tree --locked --workspace --edges normal --prefix none | grep -v '^subsq-sat' | cut -d' ' -f1,2 | sort -u |
    while read -r crate; do
        if [[ $crate ]] && ! grep -qxF "  $crate" LICENSE-THIRD-PARTY; then
            echo "error: LICENSE-THIRD-PARTY lacks $crate; run scripts/notices.sh" >&2
            exit 1
        fi
    done
