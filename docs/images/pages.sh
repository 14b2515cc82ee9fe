#!/usr/bin/env bash
# Takes the pictures of the page from reports on the examples. Run it from the project's root. Needs Chromium.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

picture() {
  "${SADDLESTREAM:-./saddlestream}" solve "${@:2}" --out "$work/w.csv" --plot none --report "$work/report.html"
  chromium --headless $( ((EUID)) || echo --no-sandbox) --hide-scrollbars --window-size=1280,720 --virtual-time-budget=3000 \
    --screenshot="docs/images/$1" "file://$work/report.html"
}

picture page-plant.png examples/data/plant.csv examples/data/lab.csv --target impurity
picture page-network.png examples/data/failing.csv --intervals --corrected
