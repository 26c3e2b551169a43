#!/usr/bin/env bash
# Generates the Python SDK into the given folder. Run it from the project's root.
set -euo pipefail
out=${1:?usage: generate.sh FOLDER}
mkdir -p "$out"
out=$(cd "$out" && pwd)
# Debian's python3-grpc-tools has a protoc from before proto3 `optional`, so buf parses the files for it.
# A current grpcio-tools can read proto/ itself.
node_modules/.bin/buf build --as-file-descriptor-set --exclude-source-info --output "$out/tenantry.binpb"
cd proto
"${PYTHON:-/usr/bin/python3}" -c 'import sys; from grpc_tools import protoc; sys.exit(protoc.main(sys.argv))' \
  --descriptor_set_in="$out/tenantry.binpb" --python_out="$out" --grpc_python_out="$out" tenantry/v1/*.proto
