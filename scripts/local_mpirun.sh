#!/usr/bin/env bash
# usage: local_mpirun.sh MPIRUN_ARGUMENT...
# Becomes Open MPI's mpirun, for the tests and benchmarks. That listens on every interface whatever
# it is told, so it gets a network namespace with only the loopback.
set -euo pipefail
PATH=$PATH:/usr/sbin:/sbin
export HWLOC_COMPONENTS=-gl
options=(--allow-run-as-root --oversubscribe --bind-to none
    --mca pml ob1 --mca btl "self,vader" --mca oob_tcp_if_include lo)

isolate=(unshare --net)
(($(id -u) == 0)) || isolate+=(--map-root-user)
if "${isolate[@]}" ip link set lo up 2>/dev/null; then
    exec "${isolate[@]}" sh -c 'ip link set lo up && exec mpirun "$@"' sh "${options[@]}" "$@"
fi
echo "local_mpirun.sh: no network namespace is permitted here, so the ranks talk over the" \
    "loopback, but mpirun listens on every interface while it runs" >&2
exec mpirun "${options[@]}" "$@"
