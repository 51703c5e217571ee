#!/usr/bin/env bash
# The figures of docs/mixes-and-clips.md: what --mixes and --clip cost, and the error they leave.
# Usage: GLOAM_TEST_ASSETS=FOLDER tests/benchmarks/corrections/run.sh [CASE]...
# The cases are head, human, crouch and robot (all its clips), or the name of one of those clips.
set -euo pipefail
bin=$(dirname "$0")/../../../build/bin
assets=${GLOAM_TEST_ASSETS:?name the folder of public test assets}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# bake NAME MODEL FLAG...: makes NAME.glb, and prints the processor time that it took.
bake() {
  local TIMEFORMAT='%U + %S'
  { time "$bin/gloam" bake "$2" -o "$work/$1.glb" "${@:3}" >/dev/null 2>&3; } 3>&2 2>&1
}

bytes() { wc -c <"$work/$1.glb"; }

# errors LABEL FLAG...: one line for the poses that the flags of `gloam verify` choose.
errors() {
  "$bin/gloam" verify "$work/corrected.glb" --json "${@:2}" | jq -r --arg title "$1" '
    def short: . * 10000 | round / 10000;
    .methods as {$rest, $linear, $stored}
    | "  \($title): RMS rest \($rest.rms | short), linear \($linear.rms | short), stored \(
        $stored.rms | short) = \($stored.rms / $linear.rms | short) x linear; worst pose \(
        [.poses[].stored] | max | short); most above linear \(
        [.poses[] | .stored - .linear] | max | short)"'
}

mixes() {
  local plain corrected
  plain=$(bake plain "$assets/$1.glb")
  corrected=$(bake corrected "$assets/$1.glb" --mixes)
  jq -nr "\"$1.glb --mixes: \($corrected | round) processor s = \(($corrected) / ($plain) | round)\" +
    \" x a plain bake; file + \(100 * $(bytes corrected) / $(bytes plain) - 100 | round)%\""
  errors "1 to 5 targets" --samples 100 --seed 1 --active 1-5
  errors "10 to 14 targets" --samples 20 --seed 1 --active 10-14
  "$bin/corrections_benchmark" "$work/corrected.glb"
}

# clip MODEL CLIP
clip() {
  local seconds
  bake plain "$1" >/dev/null
  seconds=$(bake corrected "$1" --clip "$2")
  "$bin/gloam" info "$work/corrected.glb" --json |
    jq -r --argjson added $(($(bytes corrected) - $(bytes plain))) '
      first(.clips[] | select(.baked_keys)) as $clip
      | (4 * .vertices * ($clip.seconds * 30 | floor + 1)) as $floats
      | "\($clip.name): \('"$seconds"' | round) processor s, \($added) bytes = \(
          1000 * $added / $floats | round / 10)% of a float a vertex a frame at 30 Hz"'
  errors "between keys" --clip "$2" --samples 20
}

robot=$assets/robot/RobotExpressive.glb
(($#)) || set -- head human crouch robot
for case in "$@"; do
  case $case in
    head | human) mixes "$case" ;;
    crouch) clip "$assets/human.glb" crouch ;;
    robot) for name in $("$bin/gloam" info "$robot" --json | jq -r '.clips[].name'); do
      clip "$robot" "$name"
    done ;;
    *) clip "$robot" "$case" ;;
  esac
done
