#!/usr/bin/env bash
# docs/images/blender.jpg: the screenshot that the test of the add-on's panel takes.
set -euo pipefail
cd "$(dirname "$0")/../.."

scripts/test-blender window
convert build/blender/window/panel.png -quality 88 docs/images/blender.jpg
