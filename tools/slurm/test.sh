#!/usr/bin/env bash
# Tests submit.sh against a real Slurm that it starts on loopback: one task is cancelled while it
# runs, and is run again. It needs Debian's slurmctld, slurmd and slurm-client.
#
#   tools/slurm/test.sh target/debug/flowplan
set -euo pipefail
here=$(dirname "$(realpath "$0")")
program=$(realpath "$(command -v "${1:?usage: test.sh FLOWPLAN}")")
work=$(mktemp -d)
export SLURM_CONF=$work/slurm.conf PATH=$PATH:/usr/sbin
daemons=()

stop() {
  local status=$?
  if [ $status != 0 ]; then tail -n 20 "$work"/*.log "$work"/run/*.log >&2 || true; fi
  rm -f "$work/stall"
  kill "${daemons[@]}" 2>/dev/null || true
  wait
  rm -rf "$work"
}
trap stop EXIT

fail() {
  echo "FAILED: $1" >&2
  exit 1
}

# await WHAT COMMAND...: waits up to two minutes for the command to succeed.
await() {
  local deadline=$((SECONDS + 120))
  until "${@:2}"; do
    [ $SECONDS -lt $deadline ] || fail "timed out waiting for $1"
    sleep 0.2
  done
}
node_is_idle() { [ "$(sinfo --noheader --format %t 2>/dev/null)" = idle ]; }
queue_is_empty() { [ -z "$(squeue --noheader)" ]; }
exit_status_of() { scontrol show job "$1" | sed -n 's/.* ExitCode=\([0-9]*\):.*/\1/p'; }

for tool in slurmctld slurmd sbatch; do
  command -v $tool >/dev/null || fail "$tool is missing; install slurmctld, slurmd and slurm-client"
done

# Two ports that nothing uses, so that the test never talks to another Slurm.
is_used() { grep -qsi ":$(printf %04x "$1") " /proc/net/tcp /proc/net/tcp6; }
port=$((20000 + $$ % 5000 * 2))
while is_used $port || is_used $((port + 1)); do port=$((port + 2)); done

cd "$work"
mkdir state spool
sed "s|@HOST@|$(hostname -s)|g; s|@USER@|$(id -un)|g; s|@DIR@|$work|g
  s|@CONTROL_PORT@|$port|; s|@NODE_PORT@|$((port + 1))|" "$here/slurm.conf.in" >slurm.conf
for daemon in slurmctld slurmd; do
  "$daemon" -D >/dev/null 2>&1 &
  daemons+=($!)
done
await "the node to come up" node_is_idle

# Task 2 stalls while the file `stall` exists, so that it is cancelled while it runs.
cat >flowplan <<END
#!/bin/sh
while [ "\${SLURM_ARRAY_TASK_ID:-}" = 2 ] && [ -e "$work/stall" ]; do touch "$work/stalled"; sleep 0.2; done
exec "$program" "\$@"
END
chmod +x flowplan
touch stall

"$program" example >backbone.yaml
echo "from,to,rate
paris,lyon,1Mbps" >more.csv
sweep=(backbone.yaml --flows more.csv --failures links,srlgs --growth 1,1.2)
submit() { FLOWPLAN=$work/flowplan "$here/submit.sh" run 4 "${sweep[@]}" "$@"; }

merge=$(submit)
await "task 2 to start" test -e stalled
! submit 2>/dev/null || fail "a second submission was accepted while the first ran"
scancel "$(cut -d , -f 1 run/jobs)_2"
await "the first submission" queue_is_empty
[ "$(exit_status_of "$merge")" = 2 ] || fail "the merge did not refuse three shards of four"
grep -q "shard 2/4 is missing" run/merge.log || fail "the merge did not name the missing shard"

rm stall
sed -i s/1Mbps/9Gbps/ more.csv
! submit 2>/dev/null || fail "shards of the earlier traffic were accepted"
sed -i s/9Gbps/1Mbps/ more.csv
! submit --out lost.json 2>/dev/null || fail "an option of the merge was accepted for the sweep"

kept=$(stat --format '%i %y' run/shard-{1,3,4}.json)
merge=$(submit --check-sla)
await "the second submission" queue_is_empty
[ "$(exit_status_of "$merge")" = 1 ] || fail "the second merge did not report the missed SLAs"
[ "$(stat --format '%i %y' run/shard-{1,3,4}.json)" = "$kept" ] || fail "finished shards were solved again"

"$program" sweep "${sweep[@]}" --quiet --out whole.json
cmp run/result.json whole.json || fail "the merged result is not that of the whole sweep"
echo "ok: with one task cancelled and run again, the shards merge to the bytes of the whole sweep"
