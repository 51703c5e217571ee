#!/usr/bin/env bash
# Installs a build in a scratch folder, moves it, and uses it as another project would.
# Usage: install_test.sh SOURCE_FOLDER BUILD_FOLDER
set -euxo pipefail
source_folder=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cmake --install "$2" --prefix "$scratch/first" >/dev/null
cd "$scratch"
mv first gloam

for sample in bake_arrays draw_baked evaluate; do
  cmake -S "$source_folder/samples/$sample" -B "$sample" -DCMAKE_PREFIX_PATH="$scratch/gloam" >/dev/null
  cmake --build "$sample"
done

# A square of half-width 1 at height h covers (4 / pi) s atan(s) of the sky, with s = 1 / sqrt(1 + h^2).
bake_arrays/bake_arrays lid.glb >seen.txt
grep 'lift 0: .* 0\.05 ' seen.txt
grep 'lift 1: .* 0\.4[45] ' seen.txt
gloam/bin/gloam info lid.glb | grep lift
gloam/bin/gloam export lid.glb
gloam/bin/gloam values lid.glb --weights lift=0.7 | tail -n +2 | cut -d , -f 7 >expected.txt
# The evaluator also compiles by itself, as C99, without the maths library.
read -ra flags <<<"${CFLAGS:-}"
"${CC:-cc}" "${flags[@]}" -std=c99 -pedantic-errors -I gloam/share/gloam/evaluate -o dropped_in \
  gloam/share/gloam/evaluate/gloam/evaluate.c "$source_folder/samples/evaluate/main.c"
for program in evaluate/evaluate ./dropped_in; do
  $program lid.gloam lift 0.7 | paste - expected.txt |
    awk 'NF != 2 || ($1 - $2) ^ 2 > 1e-7 { wrong = 1 } END { exit wrong || NR == 0 }'
done

# The examples of docs/api.md print the first vertex's value.
example() { awk -v fence='```'"$1" '$0 == "```" { inside = 0 } inside; $0 == fence { inside = 1 }' "$source_folder/docs/api.md"; }
mkdir api
example cpp >api/bake.cpp
example c >api/evaluate.c
cat >api/CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.25)
project(api LANGUAGES C CXX)
find_package(gloam 0.1 REQUIRED COMPONENTS baker import evaluate)
add_executable(bake bake.cpp)
target_link_libraries(bake PRIVATE gloam::baker gloam::import)
add_executable(evaluate evaluate.c)
target_link_libraries(evaluate PRIVATE gloam::evaluate)
END
cmake -S api -B api/build -DCMAKE_PREFIX_PATH="$scratch/gloam" >/dev/null
cmake --build api/build
cp lid.glb model.glb
for program in bake evaluate; do
  printed=$(api/build/$program)
  gloam/bin/gloam values model.baked.glb --weights lift=0.7 |
    awk -F , -v printed="$printed" 'NR == 2 { right = printed > 0.1 && (printed - $7) ^ 2 < 1e-5 } END { exit !right }'
done

ASAN_OPTIONS=detect_leaks=0 xvfb-run --auto-servernum draw_baked/draw_baked lid.glb 0

grep -F -- '\-\-rays' gloam/share/man/man1/gloam.1
grep -F -- '\-\-env' gloam/share/man/man1/gloam-view.1

completions() {
  # shellcheck source=/dev/null
  source "gloam/share/bash-completion/completions/$1"
  COMP_WORDS=("$@")
  COMP_CWORD=$(($# - 1))
  "_$1" "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
  echo "${COMPREPLY[*]}"
}
[[ $(completions gloam ba) == bake* ]]
[[ $(completions gloam bake --ray) == --rays ]]
[[ $(completions gloam bake head) == '' ]]
[[ $(completions gloam-view --transp) == --transparent ]]
