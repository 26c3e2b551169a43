version: v2
clean: true
inputs:
  - directory: proto
  # The server's error details. The public protos do not import them.
  - directory: node_modules/google-proto-files
    paths:
      - node_modules/google-proto-files/google/rpc/status.proto
      - node_modules/google-proto-files/google/rpc/error_details.proto
  # For reflection. The descriptor that the library builds misnames a map entry, and grpcurl refuses it.
  - directory: node_modules/grpc-health-check/proto
plugins:
  - local: protoc-gen-es
    out: gen
    opt: [target=ts, import_extension=js]
