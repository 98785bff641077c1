- id: actors-verify
  name: no new import cycles
  description: Fails if a cycle survives the listed imports. Give the list and `-g PACKAGE` as `args`.
  entry: actors verify --edges
  language: python
  additional_dependencies: ["grimp>=3.21,<4"]
  pass_filenames: false
  always_run: true
