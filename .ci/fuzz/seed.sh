#!/bin/sh
# Fills corpus/ from the project's samples and test cases.
set -eu
cd "$(dirname "$0")"

seed() {
    mkdir -p "corpus/$1"
    find ../../samples ../../tests/cases -name "*.$2" -exec cp {} "corpus/$1" \;
}

seed source auto
for format in att mata tm jff yaml; do
    seed "$format" "$format"
done

mkdir -p corpus/regex
cat corpus/source/*.auto | sed -n 's|^[^/]*/\([^/][^/]*\)/.*|\1|p' | sort -u | awk '{ file = "corpus/regex/" NR; printf "%s", $0 > file; close(file) }'
