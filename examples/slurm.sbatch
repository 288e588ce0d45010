#!/usr/bin/env bash
# Compiles many formulas as a Slurm job array, with one shard for each task:
#
#   sbatch --array=1-16 slurm.sbatch FOLDER FILE... [FLAG...]
#
# Every node must see chassis on PATH, the files and FOLDER. When all tasks are
# done, this gives the lines of a single run:
#
#   paste -d '\n' FOLDER/*.jsonl | grep . > results.jsonl
#
#SBATCH --job-name=chassis
#SBATCH --array=1-16
#SBATCH --cpus-per-task=1
#SBATCH --mem-per-cpu=600M
#SBATCH --time=1:00:00
set -euo pipefail

folder=${1:?usage: sbatch slurm.sbatch FOLDER FILE... [FLAG...]}
shift
# To run only some tasks again, set SHARDS to the first array's size.
count=${SHARDS:-$SLURM_ARRAY_TASK_COUNT}
index=$SLURM_ARRAY_TASK_ID

mkdir -p "$folder"
exec chassis "$@" --format json --jobs "${SLURM_CPUS_PER_TASK:-1}" \
	--shard "$index/$count" -o "$folder/$(printf %05d "$index").jsonl"
