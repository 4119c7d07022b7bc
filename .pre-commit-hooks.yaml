- id: pkgtree-check
  name: pkgtree check
  description: Find broken and fragile imports, and references that reach nothing
  entry: pkgtree check
  # Not node: pre-commit installs that globally from git, where npm's build races with its own install.
  language: python
  # Deleting or renaming one file breaks others, so the whole project is checked on every commit.
  pass_filenames: false
  always_run: true
