#!/usr/bin/env bash
# docs/images/mixes.png: jawOpen and mouthClose together, four ways.
set -euo pipefail
cd "$(dirname "$0")/../.."

work=build/pictures
mkdir -p $work
weights=jawOpen=0.6,mouthClose=0.6
build/bin/gloam bake "$GLOAM_TEST_ASSETS/head.glb" --mixes -o $work/mixed.glb
build/bin/gloam bake "$GLOAM_TEST_ASSETS/head.glb" --weights $weights --only-target jawOpen \
  -o $work/truth.glb

# draw NAME FILE MODE: the mouth, as grey levels.
draw() {
  build/bin/gloam-view "$work/$2" --weights $weights --occlusion "$3" --show occlusion \
    --size 360x300 --eye 0.05,-0.035,0.29 --look-at 0,-0.047,0.11 -o "$work/$1.png"
}
draw rest mixed.glb rest
draw linear mixed.glb linear
draw corrected mixed.glb blended
draw truth truth.glb rest
montage -font DejaVu-Sans -pointsize 18 -fill white -background '#303034' -geometry +4+4 -tile 4x1 \
  -label %t $work/{rest,linear,corrected,truth}.png -depth 8 docs/images/mixes.png
