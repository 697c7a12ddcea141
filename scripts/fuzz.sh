#!/bin/sh
# Runs every fuzz target in turn: fuzz.sh TIME
set -eu

git grep -E -o '^func Fuzz[A-Za-z0-9]*' -- '*_test.go' | while IFS=: read -r file declaration; do
	target=${declaration#func }
	echo "$target in $(dirname "$file")"
	go test "./$(dirname "$file")" -run '^$' -fuzz "^$target\$" -fuzztime "$1" </dev/null
done
