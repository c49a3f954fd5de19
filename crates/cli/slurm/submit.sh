#!/bin/bash
# Submits a run as a Slurm job array, and a job that merges its shards once they have all ended.
#
#     submit.sh SHARDS DIR [CARD] [OPTIONS OF yagi run]...
#
# Shard K goes to DIR/shard-K and the merged results to DIR. In the options, %a stands for K, and
# every --write needs it, as in DIR/events-%a.lhe.gz. Choose the partition, account and time with
# Slurm's SBATCH_* variables, and set YAGI if the program is not on the PATH. It prints the ids of
# the two jobs.
set -euo pipefail
yagi=${YAGI:-yagi}

case ${1:-} in
--shard)
    shards=$2 folder=$3 shard=$SLURM_ARRAY_TASK_ID
    shift 3
    # With exec, Slurm's signal reaches the run, which then keeps what it has.
    exec "$yagi" run "${@//%a/$shard}" --shard "$shard/$shards" --out "$folder/shard-$shard" \
        --threads "${SLURM_CPUS_PER_TASK:-1}"
    ;;
--merge)
    exec "$yagi" merge "$2"/shard-*/results.json --out "$2"
    ;;
esac

if [[ $# -lt 2 || ! $1 =~ ^[1-9][0-9]*$ ]]; then
    echo "usage: $0 SHARDS DIR [CARD] [OPTIONS OF yagi run]..." >&2
    exit 2
fi
previous=
for word in "${@:3}"; do
    if [[ $1 != 1 && ($previous == --write || $word == --write=*) && $word != *%a* ]]; then
        echo "all shards would write ${word#--write=}: put %a, the shard's number, in its name" >&2
        exit 2
    fi
    previous=$word
done
if [[ -e $2/shard-0 ]]; then
    echo "$2 holds the shards of an earlier run, which the merge would pick up" >&2
    exit 1
fi
mkdir -p "$2"
array=$(sbatch --parsable --job-name=yagi --array="0-$(($1 - 1))" --requeue --signal=B:TERM@60 \
    --open-mode=append --output="$2/shard-%a.log" "$0" --shard "$@")
# After any ending, so that the merge names what is missing instead of waiting for ever.
merge=$(sbatch --parsable --job-name=yagi-merge --dependency="afterany:${array%%;*}" \
    --output="$2/merge.log" "$0" --merge "$2")
echo "${array%%;*} ${merge%%;*}"
