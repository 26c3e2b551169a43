version: v2
clean: true
inputs:
  - directory: examples/dataset-service/proto
plugins:
  - local: protoc-gen-es
    out: examples/dataset-service/gen
    opt: [target=ts, import_extension=js]
