#!/usr/bin/env bash
# docs/images/web.jpg: the web package's demo page.
set -euo pipefail
cd "$(dirname "$0")/../.."

scripts/packages chromium
runtime/engines/web/demo/serve 8123 &
trap 'kill $!' EXIT
until (: </dev/tcp/127.0.0.1/8123) 2>/dev/null; do kill -0 $! && sleep 1; done
CHROMIUM=$(command -v chromium) node runtime/engines/web/test/browser/demo_picture.js http://127.0.0.1:8123/gloam/ build/web.png
convert build/web.png -quality 88 docs/images/web.jpg
