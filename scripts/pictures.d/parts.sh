#!/usr/bin/env bash
# docs/images/parts.jpg: the knight without some of his parts.
set -euo pipefail
cd "$(dirname "$0")/../.."
work=build/pictures && mkdir -p $work
knight=$GLOAM_TEST_ASSETS/knight/Knight.glb

build/bin/gloam bake "$knight" --best -o $work/fixed.glb
build/bin/gloam bake "$knight" --best --removable '*Helmet' --removable '*Cape' --removable '*Shield' \
  -o $work/removable.glb
hidden=()
for part in '*Helmet' 'Badge*' 'Rectangle*' 'Spike*'; do hidden+=(--hide "$part"); done
for bake in fixed removable; do
  build/bin/gloam-view $work/$bake.glb "${hidden[@]}" --clip Idle --time 0.3 --eye 2.6,1.9,4.6 --look-at 0,1.1,0 \
    --fov 30 --size 520x560 -o $work/$bake.png
done
montage -font DejaVu-Sans -pointsize 18 -fill white -background '#303034' -geometry +4+4 -tile 2x1 \
  -label ' --best' $work/fixed.png -label ' --best --removable' $work/removable.png -quality 90 docs/images/parts.jpg
