#!/usr/bin/env bash
# docs/images/engines.jpg: what three.js draws in scripts/test-engines.
set -euo pipefail
cd "$(dirname "$0")/../.."

scripts/test-engines
montage -font DejaVu-Sans -pointsize 16 -fill white -background '#303034' -tile 3x1 -geometry +4+4 \
  -label 'unbaked' build/engines/three.js-ogre.png \
  -label ' --layout static' build/engines/three.js-static.png \
  -label ' --layout color' build/engines/three.js-color.png \
  -quality 92 docs/images/engines.jpg
