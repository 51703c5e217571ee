#!/usr/bin/env bash
# The figures of docs/parts.md: bakes with removable parts, against bakes without the hidden ones.
# Usage: GLOAM_TEST_ASSETS=FOLDER tests/benchmarks/parts/run.sh WORK_FOLDER     with gloam on the PATH
set -euf -o pipefail
work=${1:?Usage: tests/benchmarks/parts/run.sh WORK_FOLDER}
mkdir -p "$work"
TIMEFORMAT=%U

# Usage: flags FLAG 'GLOB...'
flags() { for glob in $2; do printf '%s %s ' "$1" "$glob"; done; }

# Usage: bake NAME FLAGS
bake() {
  local seconds
  # shellcheck disable=SC2086 # The flags are words.
  seconds=$({ time gloam bake "$model" --best $2 -o "$work/$1.glb" >/dev/null 2>&1; } 2>&1)
  echo "$1: $seconds s of processor time, $(($(stat -c %s "$work/$1.glb") - $(stat -Lc %s "$model"))) bytes more"
}

# Usage: error NAME FLAGS
error() {
  # shellcheck disable=SC2086
  gloam verify "$work/$1.glb" --rays 8 $poses $2 2>/dev/null | awk '$1 == "stored" { print $2 }'
}

# Usage: compare 'REMOVABLE GLOB...' 'HIDDEN GLOB...' [FLAGS]
compare() {
  bake fixed "${3:-}"
  bake removable "$(flags --removable "$1") ${3:-}"
  echo "all shown: $(error removable ''), against $(error fixed '')"
  bake without "$(flags --ignore "$2") ${3:-}" >/dev/null
  echo "without $2: $(error removable "$(flags --hide "$2")"), against $(error without '')"
}

model=$GLOAM_TEST_ASSETS/knight/Knight.glb poses='--clip all --samples 1'
compare '*Helmet *Cape *Shield' '*Helmet Badge* Rectangle* Spike*'
model=$GLOAM_TEST_ASSETS/godette/Godette_vrm_v4.vrm poses='--samples 4'
compare material:Backpack material:Backpack '--rays 96'
