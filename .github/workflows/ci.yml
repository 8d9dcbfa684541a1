name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # .ci/run installs Debian's databases, browser and Java.
    container: node:20-bookworm
    timeout-minutes: 30
    env:
      # The public data sets are not in the repository.
      WEIR_OPTIONAL_DATA: "1"
    steps:
      - uses: actions/checkout@v4
        with:
          # Tests compare the engine with the first release, which they build from the history.
          fetch-depth: 0
      - uses: mamba-org/setup-micromamba@v2
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run
