#!/usr/bin/env bash
# docs/images/godot.jpg: what Godot, which GODOT names, draws in the add-on's test.
set -euo pipefail
cd "$(dirname "$0")/../.."

PATH=$PWD/build/bin:$PATH runtime/engines/godot/test/run build/godot
montage -font DejaVu-Sans -pointsize 16 -fill white -background '#303034' -tile 3x1 -geometry 420x+4+4 \
  -label 'without' build/godot/forward_plus-without.png \
  -label 'Forward+' build/godot/forward_plus-with.png \
  -label 'Compatibility' build/godot/gl_compatibility-with.png \
  -quality 90 docs/images/godot.jpg
