version: "2"

run:
  timeout: 15m

linters:
  default: standard # errcheck, govet, ineffassign, staticcheck and unused.
  enable:
    - copyloopvar
    - depguard
    - errorlint
    - godox
    - intrange
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - usestdlibvars
    - wastedassign
  settings:
    depguard:
      rules:
        vendors:
          files: ["**/sdk/**", "**/plugins/**", "!$test"]
          deny:
            - pkg: github.com/chassis-fp/chassis/core
              desc: the SDK and plugins must build without MPFR
        plugins:
          files: ["**/plugins/**", "!$test"]
          deny:
            - pkg: github.com/chassis-fp/chassis/internal
              desc: a vendor must be able to copy any plugin, so it imports only the public SDK
        core:
          files: ["**/core/**", "!$test"]
          deny:
            - pkg: github.com/chassis-fp/chassis/plugins
              desc: the core learns about targets from their descriptions
    revive:
      rules:
        - name: context-as-argument
        - name: error-naming
        - name: error-return
        - name: exported
        - name: indent-error-flow
        - name: package-comments
        - name: receiver-naming
        - name: superfluous-else
        - name: unreachable-code
  exclusions:
    presets: [std-error-handling]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

formatters:
  enable: [gofmt]
