version: "2"

linters:
  default: standard
  enable: [gocognit, gocritic, intrange, misspell, modernize, revive, unconvert, unparam]
  exclusions:
    rules:
      # avo is meant to be imported with a dot, so that instructions read as assembly.
      - text: should not use dot imports
        linters: [revive, staticcheck]

formatters:
  enable: [gofmt]
