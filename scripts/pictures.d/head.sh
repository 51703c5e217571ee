#!/usr/bin/env bash
# docs/images/head.jpg: rest occlusion beside blended occlusion, drawn at twice the size.
set -euo pipefail
cd "$(dirname "$0")/../.."
work=build/pictures && mkdir -p $work

build/bin/gloam bake "$GLOAM_TEST_ASSETS/head.glb" --best --sh -o $work/head.glb
build/bin/gloam-view $work/head.glb --compare rest,blended --size 3000x1800 \
  --weights jawOpen=0.68,mouthSmile_L=0.8,mouthSmile_R=0.8,browInnerUp_L=0.4,browInnerUp_R=0.4 \
  --weights mouthUpperUp_L=0.45,mouthUpperUp_R=0.45,mouthLowerDown_L=0.6,mouthLowerDown_R=0.6 \
  --weights cheekSquint_L=0.4,cheekSquint_R=0.4 \
  --orbit 9,5 --zoom 1.36 --look-at 0.002,0.003,0.05 --set saturation=1.1 --set light_turn=-6 \
  --shader 'Sclera*=samples/eye/eye.frag' -o $work/head.png
convert $work/head.png -resize 50% -quality 92 docs/images/head.jpg
