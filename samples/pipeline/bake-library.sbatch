#!/usr/bin/env bash
# Bakes a library of models as a Slurm job array, one shard a task:
#   sbatch --array=1-16 --cpus-per-task=8 bake-library.sbatch characters/ baked/ [FLAG]...
# Any contiguous --array will do. Submitting it again bakes only what changed or failed.
#SBATCH --job-name=gloam
#SBATCH --output=gloam-%A-%a.log
set -euo pipefail

usage="usage: sbatch --array=1-N bake-library.sbatch IN_FOLDER OUT_FOLDER [FLAG]..."
shard=$((${SLURM_ARRAY_TASK_ID:?$usage} - SLURM_ARRAY_TASK_MIN + 1))
shards=$((SLURM_ARRAY_TASK_MAX - SLURM_ARRAY_TASK_MIN + 1))
if ((shards != SLURM_ARRAY_TASK_COUNT)); then
  echo "--array has gaps, so some models would be left out; $usage" >&2
  exit 2
fi

exec gloam bake "${1:?$usage}" --out-dir "${2:?$usage}" --shard "$shard/$shards" \
  --threads "${SLURM_CPUS_PER_TASK:-1}" "${@:3}"
