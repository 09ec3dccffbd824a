#!/usr/bin/env bash
# Submits a sweep to Slurm: a job array with one task for each shard, and a merge job after it.
set -euo pipefail

usage() {
  cat <<'END'
Usage: submit.sh FOLDER SHARDS NETWORK [SWEEP_OPTION]... [-- MERGE_OPTION...]

  submit.sh runs/monday 16 backbone.yaml --depth 2 -- --check-sla --out monday.html

FOLDER gets the shards, checkpoints and logs, and result.json unless MERGE_OPTIONs are given. It,
the network and flowplan must be on a file system that the nodes share. The merge job's id is
printed, and that job ends with the exit status of `flowplan merge`.

If a task is cancelled or fails, the merge names the missing shard. Run the same command again: it
submits only the missing shards, and each resumes from its checkpoint. Shards of other inputs are
never used: if a file has changed since, the folder is refused.

Environment: FLOWPLAN (the program; default: the one on PATH), CPUS (for each task; default: 1),
and sbatch's own, such as SBATCH_PARTITION and SBATCH_TIMELIMIT.
END
}

fail() {
  echo "error: $1" >&2
  exit 2
}

case "${1:-}" in -h | --help) usage && exit ;; esac
[ $# -ge 3 ] || { usage >&2 && exit 2; }
folder=$1 shards=$2 network=$3
shift 3
sweep=("$network") check=
while [ $# -gt 0 ] && [ "$1" != -- ]; do
  # A shard cannot judge the whole sweep, so the check is the merge's wherever it is given.
  if [ "$1" = --check-sla ]; then check=$1; else sweep+=("$1"); fi
  shift
done
merge=("${@:2}")

[[ $shards =~ ^[1-9][0-9]*$ ]] || fail "SHARDS must be a whole number from 1, and not '$shards'"
flowplan=$(command -v "${FLOWPLAN:-flowplan}") || fail "cannot find flowplan; set FLOWPLAN"
flowplan=$(realpath "$flowplan")
[[ " ${sweep[*]}" != *" --threads"* ]] || fail "set CPUS in place of --threads"
# This also reads every input, and refuses options that are wrong or belong after the --.
fingerprint=$("$flowplan" sweep "${sweep[@]}" --fingerprint) ||
  fail "the sweep cannot run; options for the result, such as --out and --format, go after --"
mkdir -p "$folder"
folder=$(realpath "$folder")
[ ${#merge[@]} -gt 0 ] || merge=(--out "$folder/result.json")
[[ -z $check || " ${merge[*]} " == *" $check "* ]] || merge+=("$check")

# Shards that are already in the folder are used again, so they must be those of this very sweep.
[ ! -e "$folder/merged" ] || fail "$folder holds a finished sweep; use a new folder"
request="$shards shards of $fingerprint"
if compgen -G "$folder/shard-*.[jc]*" >/dev/null && [ -e "$folder/fingerprint" ] &&
  [ "$(cat "$folder/fingerprint")" != "$request" ]; then
  fail "$folder holds shards of another network, traffic, option set or count; use a new folder"
fi
if [ -e "$folder/jobs" ] && [ -n "$(squeue --noheader --jobs "$(cat "$folder/jobs")" 2>/dev/null)" ]; then
  fail "jobs $(cat "$folder/jobs") are still working in $folder; wait for them, or scancel them"
fi
echo "$request" >"$folder/fingerprint"

missing=()
for ((shard = 1; shard <= shards; shard++)); do
  [ -e "$folder/shard-$shard.json" ] || missing+=("$shard")
done

here=$(dirname "$(realpath "$0")")
submit() { sbatch --parsable --open-mode append "$@" | cut -d ';' -f 1; }

array=''
if [ ${#missing[@]} -gt 0 ]; then
  tasks=$(IFS=, && echo "${missing[*]}")
  [ ${#missing[@]} -lt "$shards" ] || tasks=1-$shards
  array=$(submit --array "$tasks" --cpus-per-task "${CPUS:-1}" --output "$folder/shard-%a.log" \
    "$here/shard.sbatch" "$flowplan" "$folder" "$shards" "${sweep[@]}")
  echo "Submitted shards $tasks of $shards as job array $array" >&2
fi
# After `afterok`, one failed task would leave the merge waiting for ever, and telling nobody.
job=$(submit ${array:+--dependency "afterany:$array"} --output "$folder/merge.log" \
  "$here/merge.sbatch" "$flowplan" "$folder" --fingerprint "$fingerprint" "${merge[@]}")
echo "${array:+$array,}$job" >"$folder/jobs"
echo "$job"
