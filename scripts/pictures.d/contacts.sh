#!/usr/bin/env bash
# docs/images/contacts.jpg: a hand at the chest and one at the chin, in three.js with n8ao and gloam, and path-traced.
set -euo pipefail
cd "$(dirname "$0")/../.."
work=$PWD/build/pictures && mkdir -p "$work"
source scripts/node
command -v chromium >/dev/null || scripts/packages chromium
npm install --silent --no-audit --no-fund --prefix runtime/engines/web
npm install --silent --no-audit --no-fund --legacy-peer-deps --prefix "$work" n8ao@2 postprocessing@6
[[ $work/lit.glb -nt build/bin/gloam ]] || build/bin/gloam bake "$GLOAM_TEST_ASSETS/human.glb" --best -o "$work/lit.glb"

# draw NAME LOOK_AT ORBIT JOINT...
draw() {
  local joints=("${@:4}")
  NODE_PATH=$work/node_modules node runtime/engines/web/test/browser/light_picture.js "$work" jawOpen=0 "$2" 0.36 "$3" "${joints[@]}"
  build/bin/gloam verify "$work/lit.glb" --env "$work/sky.hdr" "${joints[@]/#/--joint=}" --look-at "$2" --width 0.36 \
    --orbit "$3" --rays 256 --picture "$work/four.png"
  convert "$work/four.png" -crop 512x512+1536+0 +repage "$work/$1.traced.png"
  mv "$work/n8ao.png" "$work/$1.n8ao.png"
  mv "$work/gloam.png" "$work/$1.gloam.png"
}
draw chest 0,1.42,0.1 10,5 upperarm01.R=12,60,-12 lowerarm01.R=-58,55,0 wrist.R=-53,-25,62
draw chin 0,1.53,0.1 25,0 upperarm01.R=-23,42,-12 lowerarm01.R=-64,61,0 wrist.R=-86,-42,72
montage -font DejaVu-Sans -pointsize 18 -fill white -background '#292e3d' -geometry 400x400+0+4 -tile 3x \
  "$work"/chest.{n8ao,gloam,traced}.png -label 'n8ao (screen space)' "$work/chin.n8ao.png" \
  -label gloam "$work/chin.gloam.png" -label path-traced "$work/chin.traced.png" -quality 92 docs/images/contacts.jpg
