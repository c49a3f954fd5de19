#!/bin/bash
# Submits a run as a Slurm job array, and a job that merges its shards once they have all ended.
#
#     submit.sh [--no-check] SHARDS DIR [CARD] [OPTIONS OF yagi run]...
#
# Shard K goes to DIR/shard-K and the merged results to DIR. In the options, %a stands for K, and
# every --write needs it, as in DIR/events-%a.lhe.gz. With --threads T each task gets T CPUs. Choose
# the partition, account and time with Slurm's SBATCH_* variables, and set YAGI if the program is not
# on the PATH. It tries the run here first, unless --no-check is given, and prints the ids of the two
# jobs.
set -euo pipefail

# Slurm starts this script again for each job. Variables come as arguments, which no SBATCH_EXPORT drops.
if [[ ${1:-} == --shard || ${1:-} == --merge ]]; then
    job=$1
    shift
    while [[ ${1:-} =~ ^[A-Z_]+= ]]; do
        export "${1?}"
        shift
    done
    shards=$1 folder=$2
    shift 2
    if [[ $job == --merge ]]; then
        exec "$YAGI" merge "$folder"/shard-*/results.json --out "$folder"
    fi
    shard=$SLURM_ARRAY_TASK_ID
    # With exec, Slurm's signal reaches the run, which then keeps what it has.
    exec "$YAGI" run "${@//%a/$shard}" --shard "$shard/$shards" --out "$folder/shard-$shard" \
        --threads "${THREADS:-${SLURM_CPUS_PER_TASK:-1}}"
fi

fail() {
    echo "$2" >&2
    exit "$1"
}

checks=true
if [[ ${1:-} == --no-check ]]; then
    checks=false
    shift
fi
[[ $# -ge 2 && $1 =~ ^[1-9][0-9]*$ && $2 == [!-]* ]] ||
    fail 2 "usage: submit.sh [--no-check] SHARDS DIR [CARD] [OPTIONS OF yagi run]..."
[[ -f $0 && $0 -ef ${BASH_SOURCE[0]:-} ]] || fail 2 "Slurm needs this script as a file: save it first"
shards=$1 folder=$2
shift 2

options=() previous='' THREADS=${SBATCH_CPUS_PER_TASK:-}
for word in "$@"; do
    case $previous/$word in
    --threads/*) THREADS=${word:-none} ;;
    */--threads) THREADS=none ;;
    */--threads=*) THREADS=${word#*=} ;;
    *) options+=("$word") ;;
    esac
    case $word in
    --shard | --shard=* | --out | --out=*) fail 2 "leave out ${word%%=*}: SHARDS and DIR set it" ;;
    --dry-run | --help | -h) fail 2 "with $word no task would make events" ;;
    esac
    if [[ $shards != 1 && ($previous == --write || $word == --write=*) && $word != *%a* ]]; then
        fail 2 "all shards would write ${word#--write=}: put %a, the shard's number, in its name"
    fi
    previous=$word
done
set -- ${options[@]+"${options[@]}"}
[[ $THREADS =~ ^([1-9][0-9]*)?$ ]] || fail 2 "--threads needs the number of CPUs of a task"
for earlier in "$folder"/shard-*/; do
    [[ ! -e $earlier ]] || fail 1 "$folder holds the shards of an earlier run, which the merge would pick up"
done

YAGI=${YAGI:-yagi}
if program=$(type -P "$YAGI"); then
    [[ $program == /* ]] && YAGI=$program || YAGI=$PWD/$program
elif $checks; then
    fail 1 "there is no program $YAGI: put it on the PATH, or set YAGI"
fi
if $checks; then
    "$YAGI" run "${@//%a/0}" --shard "0/$shards" --out "$folder/shard-0" --threads "${THREADS:-1}" \
        --dry-run >/dev/null || fail $? "nothing was submitted, since the tasks would fail"
fi

# These find the program and the parton densities.
variables=()
for name in YAGI THREADS PATH LHAPDF_DATA_PATH LHAPATH VIRTUAL_ENV CONDA_PREFIX; do
    [[ -z ${!name:-} ]] || variables+=("$name=${!name}")
done
tasks=(--job-name=yagi --array="0-$((shards - 1))" --requeue --open-mode=append)
[[ -z $THREADS ]] || tasks+=(--cpus-per-task="$THREADS")
# The signal comes one or two minutes before the limit, which for the shortest jobs is at their start.
[[ ${SBATCH_TIMELIMIT:-} =~ ^(0+:)?0*[0-2](:[0-9]+)?$ ]] || tasks+=(--signal=B:TERM@60)
logs=${folder//%/%%}
unset SBATCH_ARRAY_INX

mkdir -p "$folder"
array=$(sbatch --parsable "${tasks[@]}" --output="$logs/shard-%a.log" \
    "$0" --shard "${variables[@]}" "$shards" "$folder" "$@")
array=${array%%;*}
# After any ending, so that the merge names what is missing instead of waiting for ever.
merge=$(sbatch --parsable --job-name=yagi-merge --dependency="afterany:$array" \
    --output="$logs/merge.log" "$0" --merge "${variables[@]}" "$shards" "$folder") ||
    fail 1 "the shards were submitted as job $array, but their merge was not"
echo "$array ${merge%%;*}"
