#!/usr/bin/env bash
# The pictures of docs/rendering.md.
set -euo pipefail
cd "$(dirname "$0")/../.."
work=build/pictures && mkdir -p $work
assets=$GLOAM_TEST_ASSETS
lee=$assets/lee-perry-smith

bake() { build/bin/gloam bake "$1" --sh -o "$work/$2.glb"; }
view() { build/bin/gloam-view "$work/$1.glb" -o "$work/$2.png" "${@:3}"; }
forest() { view "$@" --env "$assets/panoramas/forest.exr"; }
strip() { (cd $work && convert "${@:3}" +append -resize "$2" -quality 90 "../../docs/images/$1.jpg"); }

bake "$assets/human.glb" human
bake "$assets/head.glb" head
bake "$lee/LeePerrySmith.glb" lee
lee_maps=(--skin '*' --flip-maps --map "color=$lee/Map-COL.jpg" --map "specular=$lee/Map-SPEC.jpg"
  --map "normal=$lee/Infinite-Level_02_Tangent_SmoothUV.jpg")

portrait=(--size 900x1100 --set light_turn=-60 --set exposure=0.2)
forest human talking "${portrait[@]}" --clip talk --time 0.6 --frame head --orbit 14,0
forest head jaw "${portrait[@]}" --weights jawOpen=0.8,mouthUpperUp_L=0.5,mouthUpperUp_R=0.5 \
  --orbit -10,4 --zoom 1.15 --look-at 0,0,0.04 --shader 'Sclera*=samples/eye/eye.frag'
forest lee lee "${portrait[@]}" "${lee_maps[@]}" --orbit -18,2 --zoom 1.55 --look-at 0,1,0.5
strip forest 1500x talking.png jaw.png lee.png

for show in occlusion change bent-normals; do
  view head $show --show $show --weights jawOpen=1,eyeBlink_L=1 --size 800x900 --orbit 12,0
done
strip views 50% occlusion.png change.png bent-normals.png

close_up=("${lee_maps[@]}" --size 1100x1100 --eye "-7,2.2,11" --look-at "-0.1,1.3,1.2" --fov 26
  --set light_turn=-60 --set exposure=0.2 --set background_blur=0)
forest lee pinhole "${close_up[@]}"
forest lee lens "${close_up[@]}" --set aperture=0.6 --set focus=11.6
strip lens 1300x pinhole.png lens.png
