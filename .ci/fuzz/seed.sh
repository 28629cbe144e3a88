#!/bin/sh
# Fills corpus/ from the project's samples and test cases.
set -eu
cd "$(dirname "$0")"

seed() {
    mkdir -p "corpus/$1"
    find ../../samples ../../tests/cases -name "*.$2" -exec cp {} "corpus/$1" \;
}

seed source auto
for format in att mata tm jff yaml dot; do
    seed "$format" "$format"
done

seed yacc y
seed simulator txt
seed jflap8 jflap
mkdir -p corpus/unnamed
cp ../../samples/formats/* corpus/unnamed

mkdir -p corpus/regex
cat corpus/source/*.auto | sed -n 's|^[^/]*/\([^/][^/]*\)/.*|\1|p' | sort -u | awk '{ file = "corpus/regex/" NR; printf "%s", $0 > file; close(file) }'
