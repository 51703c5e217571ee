#!/usr/bin/env bash
# docs/images/contacts.jpg: the occlusion of a hand at the chest and one at the chin: n8ao's, gloam's and the true one.
set -euo pipefail
cd "$(dirname "$0")/../.."
source scripts/pictures.d/n8ao

# draw NAME LOOK_AT ORBIT JOINT...
draw() {
  local joints=("${@:4}")
  METHODS=n8ao-alone NODE_PATH=$work/node_modules node runtime/engines/web/test/browser/light_picture.js "$work" \
    jawOpen=0 "$2" 0.36 "$3" "${joints[@]}"
  build/bin/gloam verify "$work/lit.glb" "${joints[@]/#/--joint=}" --look-at "$2" --width 0.36 --orbit "$3" \
    --picture "$work/three.png"
  convert "$work/three.png" -crop 3x1@ +repage "$work/$1.%d.png"
  # n8ao leaves the background white.
  convert "$work/n8ao-alone.png" \( "$work/$1.0.png" +transparent '#292e3d' \) -composite "$work/$1.n8ao.png"
}
draw chest 0,1.42,0.1 10,5 upperarm01.R=12,60,-12 lowerarm01.R=-58,55,0 wrist.R=-53,-25,62
draw chin 0,1.53,0.1 25,0 upperarm01.R=-23,42,-12 lowerarm01.R=-64,61,0 wrist.R=-86,-42,72
montage -font DejaVu-Sans -pointsize 18 -fill white -background '#292e3d' -geometry 400x400+0+4 -tile 3x \
  "$work"/chest.{n8ao,0,1}.png -label 'n8ao (screen space)' "$work/chin.n8ao.png" \
  -label gloam "$work/chin.0.png" -label 'traced at each pixel' "$work/chin.1.png" -quality 92 docs/images/contacts.jpg
