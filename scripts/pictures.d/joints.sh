#!/usr/bin/env bash
# docs/images/joints.jpg: the knight in a clip that the bake did not learn from.
set -euo pipefail
cd "$(dirname "$0")/../.."
work=build/pictures && mkdir -p $work
knight=$GLOAM_TEST_ASSETS/knight/Knight.glb

build/bin/gloam bake "$knight" -o $work/rest.glb
build/bin/gloam bake "$knight" --best --motion '1H*' --motion '2H*' --motion 'Walk*' --motion Idle \
  -o $work/joints.glb
for bake in rest joints; do
  build/bin/gloam verify $work/$bake.glb --clip Running_A --time 0.15 --look-at 0,1.2,0.2 \
    --width 2.9 --orbit -35,8 --picture $work/three.png >/dev/null
  convert $work/three.png -crop 512x512+0+0 +repage $work/$bake.png
done
convert $work/three.png -crop 512x512+512+0 +repage $work/truth.png
montage -font DejaVu-Sans -pointsize 18 -fill white -background '#303034' -geometry +4+4 -tile 3x1 \
  -label %t $work/{rest,joints,truth}.png -gamma 0.7 -quality 90 docs/images/joints.jpg
