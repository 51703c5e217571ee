#!/usr/bin/env bash
# The README's animation, and the pictures of docs/tutorial.md.
set -euo pipefail
cd "$(dirname "$0")/../.."
scripts/packages xvfb xauth
PATH=$PWD/build/bin:$PATH
images=$PWD/docs/images
mkdir -p build/pictures/tutorial && cd build/pictures/tutorial

gloam-ogre hero.glb
gloam bake hero.glb -o draft.glb
gloam bake hero.glb --best

labelled=(montage -font DejaVu-Sans -pointsize 18 -fill white -background '#303034' -geometry +4+4 -tile 2x1)
talk=(--clip talk --fps 12 --frame head --look-at "0,1.73,0.1" --zoom 1.45 --size 420x440)
gloam-view draft.glb "${talk[@]}" --occlusion rest -o once.png
gloam-view hero.baked.glb "${talk[@]}" -o moving.png
for once in once.*.png; do
  "${labelled[@]}" -label 'baked in one pose' "$once" -label gloam "${once/once/moving}" "${once/once/talk}"
done
convert -delay 100/12 talk.*.png -quality 75 "$images/ogre.webp"

smile=jawOpen=0.25,mouthSmileLeft=0.9,mouthSmileRight=0.9,eyeBlinkLeft=0.5,eyeBlinkRight=0.5
for bake in draft hero.baked; do
  gloam-view $bake.glb --weights $smile --frame head --look-at 0,1.72,0.1 --zoom 1.6 --show occlusion --size 600x600 -o $bake.png
done
"${labelled[@]}" -label 'gloam bake' draft.png -label 'gloam bake --best' hero.baked.png -quality 90 "$images/draft-and-best.jpg"

xvfb-run -a -s '-screen 0 1200x760x24' bash -c 'timeout 15 gloam-view hero.baked.glb --size 1200x760 --frame head \
  --weights jawOpen=0.7,browInnerUp=0.8 & sleep 10 && import -window root window.png && wait'
convert window.png -quality 90 "$images/viewer.jpg"
