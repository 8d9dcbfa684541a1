name: Weir rules
description: Validate Weir rules, annotate their faults in the pull request, and run their tests.
branding:
  icon: filter
  color: blue

inputs:
  rules:
    description: Rule files, folders or globs, one on each line.
    default: rules
  strict:
    description: Fail on warnings too.
    default: "false"
  event-schema:
    description: The events' JSON Schema, to check the fields that rules use.
    default: ""
  functions:
    description: A module that exports your own functions for conditions.
    default: ""
  test:
    description: Run the rules' tests.
    default: "true"
  junit:
    description: A file to write the tests' results to, as JUnit XML.
    default: ""
  sarif:
    description: A file to write the diagnostics to, as SARIF.
    default: ""

runs:
  using: composite
  steps:
    - name: Build Weir
      shell: bash
      run: node "$GITHUB_ACTION_PATH/scripts/setup.mjs"

    - name: Check the rules
      shell: bash
      # Inputs reach the script only as variables. Written into it, they would be run as shell code.
      env:
        RULES: ${{ inputs.rules }}
        STRICT: ${{ inputs.strict }}
        EVENT_SCHEMA: ${{ inputs.event-schema }}
        FUNCTIONS: ${{ inputs.functions }}
        TEST: ${{ inputs.test }}
        JUNIT: ${{ inputs.junit }}
        SARIF: ${{ inputs.sarif }}
      run: |
        weir() { node "$GITHUB_ACTION_PATH/dist/weir.js" "$@"; }

        shared=(--)
        while read -r line; do
          line="${line%$'\r'}"
          if [ -n "$line" ]; then shared+=("$line"); fi
        done <<< "$RULES"
        if [ -n "$FUNCTIONS" ]; then shared=("--functions=$FUNCTIONS" "${shared[@]}"); fi
        if [ -n "$EVENT_SCHEMA" ]; then shared=("--event-schema=$EVENT_SCHEMA" "${shared[@]}"); fi

        validate=(validate)
        if [ "$STRICT" = true ]; then validate+=(--strict); fi
        if [ -n "$SARIF" ]; then
          mkdir -p -- "$(dirname -- "$SARIF")"
          weir "${validate[@]}" --format sarif "${shared[@]}" > "$SARIF" || true
        fi
        status=0
        weir "${validate[@]}" --format github "${shared[@]}" || status=$?

        if [ "$TEST" = true ]; then
          tests=(test)
          if [ -n "$JUNIT" ]; then tests+=("--junit=$JUNIT"); fi
          # The report holds the names of rules and tests, which the runner must not take for commands.
          token=$(node -p 'require("node:crypto").randomUUID()')
          echo "::stop-commands::$token"
          weir "${tests[@]}" "${shared[@]}" 2>&1 || status=$?
          echo "::$token::"
        fi
        exit "$status"
