#!/usr/bin/env bash
# Packs a program with its licences and the manual, as a release offers it.
# Usage: scripts/pack.sh PROGRAM NAME FOLDER    A PROGRAM that ends in .exe gives NAME.zip, and any other NAME.tar.gz.
set -euo pipefail
root=$(realpath "$(dirname "$0")/..")
program=$1 name=$2 out=$(realpath "$3")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

install -D -m 755 -t "$work/$name" "$program"
cp -r "$root"/{LICENSE,LICENSE-THIRD-PARTY,CITATION.cff,CHANGELOG.md,README.md,docs,encodings,examples} "$work/$name"
cd "$work"
if [[ $program == *.exe ]]; then
    zip --quiet --recurse-paths "$out/$name.zip" "$name"
else
    tar --create --gzip --owner=0 --group=0 --file "$out/$name.tar.gz" "$name"
fi
