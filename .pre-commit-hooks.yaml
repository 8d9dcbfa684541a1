# Both hooks read all rules and not only the changed files, since ids and `from` links reach across files.
- id: weir-validate
  name: Validate Weir rules
  description: Checks the rules under the paths given as args.
  language: node
  entry: weir validate
  args: [rules]
  files: \.jsonc?$
  pass_filenames: false

- id: weir-test
  name: Test Weir rules
  description: Runs the tests of the rules under the paths given as args.
  language: node
  entry: weir test
  args: [rules]
  files: \.jsonc?$
  pass_filenames: false
