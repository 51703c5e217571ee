#!/usr/bin/env bash
# docs/images/fit.png: the robot's occlusion by point and by area.
set -euo pipefail
cd "$(dirname "$0")/../.."

work=build/pictures
mkdir -p $work
for fit in point area; do
  build/bin/gloam bake "$GLOAM_TEST_ASSETS/robot/RobotExpressive.glb" --fit $fit -o $work/$fit.glb
  build/bin/gloam-view $work/$fit.glb --show occlusion --orbit 25,10 --size 560x560 -o $work/$fit.png
done
montage -font DejaVu-Sans -pointsize 18 -fill white -background '#303034' -geometry +4+4 \
  -label ' --fit point' $work/point.png -label ' --fit area' $work/area.png \
  -depth 8 docs/images/fit.png
