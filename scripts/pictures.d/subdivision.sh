#!/usr/bin/env bash
# docs/images/subdivision.jpg and subdivision-wires.jpg: the ogre's cage, drawn smooth.
set -euo pipefail
cd "$(dirname "$0")/../.."
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

build/bin/gloam-ogre --cage "$work/ogre.glb"
build/bin/gloam bake "$work/ogre.glb" --subdivide --clip fold --ground --rays 512
view() {
  build/bin/gloam-view "$work/ogre.baked.glb" --clip fold "${@:2}" -o "$work/$1.png"
}

lit=(--subdivide --displace 0.01 --set key=0.7 --set floor=1 --set light=0.8 --size 480x720
  --eye '1.9,1.7,5.7' --look-at '0.02,1.02,0')
view 0 "${lit[@]}" --time 0.55
view 1 "${lit[@]}" --time 2
view 2 "${lit[@]}" --time 2 --show occlusion
convert "$work"/[012].png +append -quality 90 docs/images/subdivision.jpg

wires=(--time 2 --show wireframe --size 480x560 --eye '0.7,1.85,1.7' --look-at '0,1.76,0')
view 3 "${wires[@]}"
view 4 "${wires[@]}" --subdivide --tolerance 1
view 5 --time 2 --show wireframe --size 480x560 --eye '0.45,1.8,0.85' --look-at '0.03,1.74,0.1' \
  --subdivide --tolerance 1
convert "$work"/[345].png +append -quality 85 docs/images/subdivision-wires.jpg
