#!/usr/bin/env bash
# Runs the Northwind example on both files in a folder, and checks its totals and its bytes.
set -euo pipefail
folder=${1:?"Usage: npm run test:northwind -- FOLDER (with nwind.proto.bin and nwind.groups.proto.bin)"}

# What protobuf-net reads from either file.
totals='830 orders (21 not shipped), 2155 lines
  total quantity 51317, total freight 64942.6900
  first order 10248, of 1996-07-04, freight 32.3800'

for file in nwind.proto.bin nwind.groups.proto.bin; do
  output=$(npm run --silent northwind -- "$folder/$file" "$folder/nwind.proto.bin")
  echo "$output"
  for back_end in generated composed; do
    [[ $output == *"$back_end: $totals"* ]] || { echo "Wrong totals: $back_end, $file" >&2; exit 1; }
  done
done
