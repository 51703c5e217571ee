#!/usr/bin/env bash
# docs/images/light.jpg: a face in three.js with no occlusion, n8ao and gloam, and path-traced.
set -euo pipefail
cd "$(dirname "$0")/../.."
source scripts/pictures.d/n8ao

view=("jawOpen=0.45,mouthSmileLeft=0.7,mouthSmileRight=0.7" "0,1.6,0.06" 0.3 "28,2")
NODE_PATH=$work/node_modules node runtime/engines/web/test/browser/light_picture.js "$work" "${view[@]}"
build/bin/gloam verify "$work/lit.glb" --env "$work/sky.hdr" --weights "${view[0]}" --look-at "${view[1]}" \
  --width "${view[2]}" --orbit "${view[3]}" --rays 192 --picture "$work/four.png"
convert "$work/four.png" -crop 512x512+1536+0 +repage "$work/traced.png"
for name in none n8ao gloam traced; do convert "$work/$name.png" -crop 380x500+70+0 +repage "$work/cut-$name.png"; done
montage -font DejaVu-Sans -pointsize 18 -fill white -background '#292e3d' -geometry +0+6 -tile 4x \
  -label 'no occlusion' "$work/cut-none.png" -label 'n8ao (screen space)' "$work/cut-n8ao.png" \
  -label gloam "$work/cut-gloam.png" -label 'path-traced' "$work/cut-traced.png" -quality 92 docs/images/light.jpg
