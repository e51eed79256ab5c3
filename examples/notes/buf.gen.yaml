# Run from the root of the repository: npm run notes:generate
version: v2
inputs:
  - directory: examples/notes
plugins:
  # With the package installed, this is `local: protoc-gen-protocontract`.
  - local: [tsx, src/cli/plugin/main.ts]
    out: examples/notes
