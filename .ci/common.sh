# shellcheck shell=bash
# What the scripts in this folder share. Each starts in the repository's root, with a scratch folder of its own.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_CLI_UI_LANGUAGE=en MSBUILDDISABLENODEREUSE=1
built=$root/Pipeline.FSharp/Cli/bin/Release/net10.0
export MFRIS=${MFRIS:-$built/mfris}

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# Adds counts of passed and failed tests to the total of .ci/run.
tally() {
    echo "$1 $2" >>"${MFRIS_TALLY:-/dev/null}"
}

# prints PATTERN COMMAND...: the command succeeds, and its output has a line that matches.
prints() {
    local expected=$1 output
    shift
    output=$("$@" 2>&1) && grep -e "$expected" <<<"$output" || {
        echo "$output"
        return 1
    }
}

# refuses PATTERN COMMAND...: the command fails, and its output has a line that matches.
refuses() {
    local expected=$1 output
    shift
    ! output=$("$@" 2>&1) && grep -e "$expected" <<<"$output" || {
        echo "$output"
        return 1
    }
}

# check DESCRIPTION COMMAND...: counts as one test, and shows the command's output only if it fails.
check() {
    local description=$1 log
    shift
    log=$(mktemp -p "$scratch")
    if "$@" >"$log" 2>&1; then
        echo "ok: $description"
        tally 1 0
    else
        tail -n 200 "$log" >&2
        fail "$description"
    fi
}
