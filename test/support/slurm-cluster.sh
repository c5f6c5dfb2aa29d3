#!/bin/sh
# Runs a Slurm cluster of one node until its standard input closes, with all its files in the folder $1.
# Start it in new network, host-name and process namespaces: it then has loopback alone, and its daemons end with it.
set -eu
cd "$1"
[ -z "$(ip -o link show up)" ] || { echo 'This is not a new network namespace.' >&2; exit 1; }
ip link set lo up
ip address add 127.0.0.2/8 dev lo
hostname localhost
mkdir state spool
head -c 128 /dev/urandom >munge.key
chmod 600 munge.key

cat >slurm.conf <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$PWD/munge.socket
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation=$PWD/state
SlurmdSpoolDir=$PWD/spool
SlurmctldPidFile=$PWD/slurmctld.pid
SlurmdPidFile=$PWD/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
ReturnToService=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4 RealMemory=8000
PartitionName=main Nodes=localhost Default=YES
PartitionName=other Nodes=localhost
END
export SLURM_CONF="$PWD/slurm.conf"
munged --force --key-file="$PWD/munge.key" --socket="$PWD/munge.socket" --pid-file="$PWD/munged.pid" \
  --log-file="$PWD/munged.log" --seed-file="$PWD/munged.seed"
slurmctld -D >slurmctld.log 2>&1 &
slurmd -D -N localhost >slurmd.log 2>&1 &
until [ "$(sinfo --noheader --partition=main --format=%T 2>/dev/null)" = idle ]; do sleep 0.2; done
echo ready
cat >/dev/null
