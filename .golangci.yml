version: "2"
run:
  timeout: 10m
  allow-parallel-runners: true
linters:
  default: standard
  enable:
    - bodyclose
    - depguard
    - errorlint
    - gocognit
    - gocritic
    - nilerr
    - nilnil
    - noctx
    - nolintlint
    - revive
    - rowserrcheck
    - unconvert
    - unparam
    - usestdlibvars
  settings:
    gocognit:
      min-complexity: 30
    nolintlint:
      require-explanation: true
      require-specific: true
    depguard:
      rules:
        pure:
          files:
            - "**/trust/**"
            - "**/level/**"
            - "**/internal/addressbook/**"
            - "**/internal/calendar/**"
            - "**/internal/experiment/**"
            - "**/internal/place/**"
          deny:
            - {pkg: net/http, desc: pure packages know no HTTP}
            - {pkg: database/sql, desc: pure packages know no database}
            - {pkg: github.com/kith-trust/kith/internal/privacy, desc: pure packages are below the gate}
            - {pkg: github.com/kith-trust/kith/internal/store, desc: pure packages know no database}
            - {pkg: github.com/kith-trust/kith/internal/cli, desc: pure packages know no door}
        doors:
          files:
            - "**/internal/api/**"
            - "**/internal/cli/**"
            - "**/internal/dav/**"
            - "**/internal/door/**"
            - "**/internal/server/**"
            - "**/internal/web/**"
            - "**/client/**"
            - "!$test"
          deny:
            - {pkg: github.com/kith-trust/kith/internal/store, desc: only privacy hands out stored data}
  exclusions:
    presets:
      - std-error-handling
formatters:
  enable:
    - gofmt
    - goimports
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
