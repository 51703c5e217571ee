#!/usr/bin/env bash
# Works gloam-view's window as a user would, and keeps a screenshot after each step.
# Usage, on an X server of its own, in a folder with baked.glb and plain.glb:
#   drive_window.sh VIEWER targets|joints|expressions [FLAG]...
set -euo pipefail

"$1" baked.glb --show occlusion --frame prop --size 560x600 "${@:3}" &
viewer=$!
trap 'kill "$viewer" 2>/dev/null || true' EXIT

window=$(timeout 60 xdotool search --sync --name 'baked.glb - gloam')
xdotool windowfocus --sync "$window"

# The viewer reads the keyboard and the mouse once a frame, so a new file also marks a frame's end.
screenshot() {
  xdotool key F12
  timeout 60 bash -c 'until [[ -e baked-1.png ]]; do sleep 0.02; done'
  mv baked-1.png "$1"
}

drag() {
  for step in "mousemove --window $window $1 $2" "mousedown 1" "mousemove --window $window $3 $4" "mouseup 1"; do
    # shellcheck disable=SC2086
    xdotool $step
    screenshot between.png
    screenshot between.png
  done
}

screenshot start.png
case $2 in
targets)
  drag 20 168 200 168
  screenshot slid.png
  drag 440 300 520 320
  screenshot orbited.png
  mv plain.glb baked.glb
  screenshot between.png
  screenshot reloaded.png
  ;;
joints)
  drag 20 476 250 476
  screenshot faded.png
  drag 160 340 222 340
  screenshot rotated.png
  drag 154 68 154 68
  screenshot switched-off.png
  mv plain.glb baked.glb # It lacks the clip that is faded to.
  screenshot between.png
  screenshot reloaded.png
  ;;
expressions)
  drag 20 143 200 143
  screenshot slid.png
  ;;
esac
xdotool key Escape
wait "$viewer"
