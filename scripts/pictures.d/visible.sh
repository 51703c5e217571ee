#!/usr/bin/env bash
# docs/images/visible.jpg: five expressions close up, with three bakes and the truth.
set -euo pipefail
cd "$(dirname "$0")/../.."
work=build/pictures && mkdir -p $work

build/bin/gloam bake "$GLOAM_TEST_ASSETS/head.glb" -o $work/plain.glb
build/bin/gloam bake "$GLOAM_TEST_ASSETS/head.glb" --fit visible -o $work/visible.glb
build/bin/gloam bake "$GLOAM_TEST_ASSETS/head.glb" --best -o $work/best.glb

tiles=()
# row NAME WEIGHTS CENTRE WIDTH
row() {
  for bake in plain visible best; do
    build/bin/gloam verify $work/$bake.glb --weights "$2" --look-at "$3" --width "$4" \
      --rays "$([[ $bake == best ]] && echo 256 || echo 8)" --picture $work/three.png >/dev/null
    convert $work/three.png -crop 512x340+0+86 +repage "$work/$1-$bake.png"
  done
  convert $work/three.png -crop 512x340+512+86 +repage "$work/$1-truth.png"
  tiles+=(-label "$1: plain" "$work/$1-plain.png" -label ' --fit visible' "$work/$1-visible.png"
    -label ' --best' "$work/$1-best.png" -label truth "$work/$1-truth.png")
}
mouth=0,-0.037,0.1
eye=0.031,0.036,0.1
row smile mouthSmile_L=0.8,mouthSmile_R=0.8,jawOpen=0.25 $mouth 0.08
row M jawOpen=0.6,mouthClose=0.6 $mouth 0.09
row O jawOpen=0.4,mouthFunnel=0.9 $mouth 0.08
row 'half blink' eyeBlink_L=0.5,eyeBlink_R=0.5 $eye 0.04
row 'look aside' eyeLookIn_L=0.7,eyeLookOut_R=0.7 $eye 0.04
montage -font DejaVu-Sans -pointsize 16 -fill white -background '#303034' -geometry 300x+3+3 \
  -tile 4x "${tiles[@]}" -quality 90 docs/images/visible.jpg
