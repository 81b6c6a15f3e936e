#!/usr/bin/env bash
# Counts on a Slurm cluster: job arrays of shards, then one job that merges them.
#
#   slurm-count.sh FOLDER SHARDS COUNT-FLAGS...
#   slurm-count.sh order5 64 --order 5
#
# With the word `estimate` before the flags, each job estimates with its number as the seed:
#
#   slurm-count.sh order8 64 estimate --order 8 --timeout 3600
#
# With the word `solve`, the jobs are the shards of a search, and the first square cancels the rest:
#
#   slurm-count.sh pandiagonal 64 solve --order 5 --residuum 7 --pandiagonal
#
# FOLDER must be on a file system that all nodes share. The total appears as FOLDER/total.json.
# After a time-out or a failure, run the same command again: shards resume from their checkpoints,
# and estimates and finished shards of a search are kept.
#
# SUBSQ_SAT names the program (default: subsq-sat on the PATH), and CPUS the cores for each shard
# (default: 1). Slurm's own variables, such as SBATCH_PARTITION and SBATCH_TIMELIMIT, apply.
# Each shard asks for the memory that --dry-run states. Shards beyond the cluster's MaxArraySize go
# into further arrays.
set -euo pipefail

refuse() {
    echo "$0: $*" >&2
    exit 2
}

# Sets `job` to what identifies the count by its content, and `mebibytes` to what a shard needs.
describe() {
    local description
    [[ $1 == estimate || $1 == solve ]] || set -- count "$@"
    description=$("$SUBSQ_SAT" "$@" --threads "${CPUS:-1}" --dry-run </dev/null) || exit 2
    job="$shards shards, $(sed -n '1{s/^count: //;p}' <<<"$description")"
    mebibytes=$(sed -n 's/^memory: \([0-9]*\) MiB$/\1/p' <<<"$description")
    [[ -n $mebibytes ]] || refuse "these flags describe no count: $*"
}

# Runs a command, whose output becomes the file only if it succeeds.
publish() {
    local file=$1 draft=$1.$SLURM_JOB_ID.part
    shift
    "$@" >"$draft" || { rm -f -- "$draft" && return 1; }
    mv -- "$draft" "$file"
}

# An estimate or a search that ran out of time or was stopped still has a result to give.
lenient() { "$@" || [[ $? =~ ^(3|130)$ ]]; }

has_a_square() { grep -qs '"status":"sat"' "$folder"/shard-*.json; }

# Prints the most jobs that one array may have.
array_size() {
    scontrol show config | grep -oE '(^MaxArraySize *= *|max_array_tasks=)[0-9]+' |
        grep -oE '[0-9]+$' | sort -n | head -n 1
}

case "${SUBSQ_STEP:-submit}" in
shard)
    folder=$1 shards=$2
    shift 2
    describe "$@"
    [[ $(cksum <<<"$job") == "$SUBSQ_JOB" ]] || refuse "the problem has changed since it was submitted"
    shard=$((${SUBSQ_FIRST:-0} + SLURM_ARRAY_TASK_ID))
    name=$folder/shard-$shard
    set -- "$@" --threads "${SLURM_CPUS_PER_TASK:-1}" --format json
    if [[ $1 == estimate ]]; then
        [[ ! -s $name.json ]] || exit 0
        # Slurm's SIGTERM is for the program, which then prints what it has.
        trap : TERM
        publish "$name.json" lenient "$SUBSQ_SAT" "$@" --seed "$shard"
    elif [[ $1 == solve ]]; then
        trap : TERM
        if ! has_a_square && ! grep -qs '"complete":true' "$name.json"; then
            publish "$name.json" lenient "$SUBSQ_SAT" "$@" --shard "$shard/$shards"
        fi
        if has_a_square; then
            # Its own array comes last, since that ends this job too.
            grep -sxv "$SLURM_ARRAY_JOB_ID" "$folder/arrays" | xargs --no-run-if-empty scancel || true
            scancel "$SLURM_ARRAY_JOB_ID"
        fi
    else
        publish "$name.json" "$SUBSQ_SAT" count "$@" --shard "$shard/$shards" \
            --checkpoint "$name.checkpoint"
    fi
    ;;
merge)
    folder=$1 shards=$2 results=() missing=()
    for ((shard = 0; shard < shards; shard++)); do
        result=$folder/shard-$shard.json
        if [[ -s $result ]]; then results+=("$result"); else missing+=("$shard"); fi
    done
    # Any shard of a search has something to say, and its merge names the others.
    if ((${#missing[@]} > 0)) && [[ ${3:-} != solve || ${#results[@]} == 0 ]]; then
        refuse "missing ${#missing[@]} of $shards shards: ${missing[*]}; submit again"
    fi
    publish "$folder/total.json" lenient "$SUBSQ_SAT" merge "${results[@]}" --format json
    ;;
submit)
    if (($# < 3)) || [[ ! $2 =~ ^[1-9][0-9]*$ ]]; then
        echo "usage: $0 FOLDER SHARDS [estimate | solve] FLAGS..." >&2
        exit 2
    fi
    program=$(command -v "${SUBSQ_SAT:-subsq-sat}") ||
        refuse "subsq-sat was not found; install it or set SUBSQ_SAT"
    SUBSQ_SAT=$(realpath -- "$program")
    folder=$(realpath -m -- "$1") shards=$2
    shift 2
    for flag; do
        case ${flag%%=*} in
        --shard | --checkpoint | --format | --seed | --dry-run) refuse "leave out $flag: the script sets it" ;;
        --sat-exit-codes) refuse "leave out $flag: the script goes by the usual exit statuses" ;;
        --threads) refuse "leave out $flag: CPUS sets the cores for each shard" ;;
        esac
    done
    describe "$@"
    SUBSQ_JOB=$(cksum <<<"$job")
    export SUBSQ_SAT SUBSQ_JOB

    # One folder holds one count, so that an old total is never taken for a new one.
    if [[ -e $folder/job && $(<"$folder/job") != "$job" ]]; then
        [[ $(<"$folder/job") == "$(printf '%q ' "$shards" "$@")" ]] ||
            refuse "$folder belongs to another count: $(<"$folder/job")"
        # This folder knows its count by the words alone. Its checkpoints know the problem, and
        # give the results again at once if it is the same.
        for result in "$folder"/*.json; do
            [[ ! -e $result ]] || mv -- "$result" "$result.old"
        done
    fi
    mkdir -p -- "$folder"

    # A cluster that does not manage memory gives each node 1 MiB, and would refuse the request.
    memory=()
    largest=$(sinfo --noheader --Node --format=%m | sort -n | tail -n 1)
    if [[ -z ${SBATCH_MEM_PER_NODE:-}${SBATCH_MEM_PER_CPU:-} && $largest != 1 ]]; then
        memory=("--mem=${mebibytes}M")
    fi
    size=$(array_size) || size=$shards
    ((size > 0)) || refuse "this cluster allows no job arrays: its MaxArraySize is 0"
    logs=${folder//%/%%} arrays=()
    for ((first = 0; first < shards; first += size)); do
        jobs=$((shards - first < size ? shards - first : size)) offset=
        ((first == 0)) || offset=$first+
        if ! array=$(SUBSQ_STEP=shard SUBSQ_FIRST=$first sbatch --parsable --export=ALL \
            --job-name=subsq-count "${memory[@]}" --array="0-$((jobs - 1))" --cpus-per-task="${CPUS:-1}" \
            --output="$logs/shard-$offset%a.log" --open-mode=append "$0" "$folder" "$shards" "$@"); then
            ((first == 0)) || scancel "${arrays[@]}"
            refuse "Slurm refused the shards from $first on, so none was left in its queue"
        fi
        arrays+=("${array%%;*}")
        echo "$job" >"$folder/job"
        printf '%s\n' "${arrays[@]}" >"$folder/arrays"
    done
    # It runs after failures too, so that its log names the shards that are missing.
    merge=$(SUBSQ_STEP=merge sbatch --parsable --export=ALL --job-name=subsq-merge \
        --dependency="afterany$(printf ':%s' "${arrays[@]}")" --output="$logs/merge.log" \
        "$0" "$folder" "$shards" "$1")
    echo "submitted array ${arrays[*]} and merge job $merge; the total will be $folder/total.json"
    ;;
esac
