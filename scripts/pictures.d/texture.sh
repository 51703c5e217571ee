#!/usr/bin/env bash
# docs/images/texture.jpg: the maps alone, as any viewer shows them, and their detail in gloam's runtime.
set -euo pipefail
cd "$(dirname "$0")/../.."
PATH=$PWD/build/bin:$PATH
work=$PWD/build/pictures && mkdir -p "$work"
human=$GLOAM_TEST_ASSETS/human.glb
scripts/packages blender python3-numpy
in_blender() { blender --background --python-exit-code 1 --python "tests/benchmarks/texture/$1" -- "${@:2}"; }

gloam bake "$human" --texture 512 -o "$work/averaged.glb"
in_blender blender_maps.py "$human" 512 64 0 "$work/rest-maps"
gloam maps "$work/averaged.glb" "$work/rest-maps" --painted -o "$work/one-pose.glb"
in_blender unwrap.py "$GLOAM_TEST_ASSETS/knight/Knight.glb" "$work/vertices.glb"
gloam bake "$work/vertices.glb" --texture 512 --uv-set 1 -o "$work/detail.glb"

cat >"$work/map-alone.frag" <<'GLSL'
#include "gloam/finish.glsl"
#include "gloam/surface.glsl"
out vec4 result;
void main() {
  vec4 color = base_color();
  float open = texture(gloam_occlusion_texture, map_place.xy).r;
  result = vec4(color.rgb * diffuse_light(smooth_normal()) * open, 1.0) * color.a;
}
GLSL
for bake in one-pose averaged; do
  gloam-view "$work/$bake.glb" --shader "$work/map-alone.frag" --weights mouthSmileLeft=0.8,mouthSmileRight=0.8,jawOpen=0.3 \
    --eye 0.1,1.62,0.75 --look-at 0,1.61,0.1 --fov 19 --size 380x440 -o "$work/$bake.png"
done
for bake in vertices detail; do
  gloam-view "$work/$bake.glb" --show occlusion --clip Idle --time 0.3 --eye 0.9,1.6,4.2 --look-at 0,1.2,0 --fov 23 \
    --size 380x440 -o "$work/$bake.png"
done
montage -font DejaVu-Sans -pointsize 16 -fill white -background '#303034' -geometry +4+4 -tile 4x1 \
  -label "Any viewer: Blender's map" "$work/one-pose.png" -label 'Any viewer: --texture' "$work/averaged.png" \
  -label "gloam's runtime: a draft's vertices" "$work/vertices.png" -label "gloam's runtime: --texture" "$work/detail.png" \
  -quality 90 docs/images/texture.jpg
