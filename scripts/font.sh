#!/usr/bin/env bash
# Cuts the font that PDF files embed out of Arimo, which has the same widths as Helvetica and Arial.
# It keeps Latin, Greek and Cyrillic letters, and some punctuation and signs. It needs
#     apt install fonts-croscore fonttools
set -euo pipefail
cd "$(dirname "$0")/.."
pyftsubset /usr/share/fonts/truetype/croscore/Arimo-Regular.ttf \
    --output-file=src/format/write/drawing/arimo.ttf \
    --unicodes=20-7e,a0-17f,1a0-1a1,1af-1b0,218-21b,300-30c,323-328,384-3ce,400-45f,490-491,1ea0-1ef9,2010-2026,20ac,2116,2192,2212,2260,2264-2265 \
    --no-hinting --notdef-outline --layout-features= --drop-tables+=GDEF,GPOS,GSUB,kern,gasp
