#!/usr/bin/env bash
# docs/images/ageing.jpg: the robot at four ages.
set -euo pipefail
cd "$(dirname "$0")/../.."
work=build/pictures && mkdir -p $work

build/bin/gloam bake "$GLOAM_TEST_ASSETS/robot/RobotExpressive.glb" --fit area -o $work/robot.glb
ages=()
for age in 0 0.45 0.65 0.9; do
  ages+=("$work/age-$age.png")
  build/bin/gloam-view $work/robot.glb --clip Idle --orbit -20,10 --size 760x1040 --set age=$age \
    --shader Main=samples/ageing/paint.frag --shader Grey=samples/ageing/chrome.frag \
    --zoom 0.94 --set key=0.6 --set light=0.8 --set floor=0.7 -o "${ages[-1]}"
done
convert "${ages[@]}" +append -resize 50% -quality 90 docs/images/ageing.jpg
