version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - misspell
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - usestdlibvars
  settings:
    # An event goes from publish through delivery to send. These rules keep each stage readable on its own.
    # A pkg also covers the packages below it.
    depguard:
      rules:
        stages:
          files: ["${base-path}/internal/publish/**", "${base-path}/delivery/**", "${base-path}/internal/send/**", "!$test"]
          deny:
            - pkg: github.com/hookhold/hookhold/internal/service
              desc: the service calls the stages, never the reverse
            - pkg: github.com/hookhold/hookhold/api
              desc: the API calls the service, which calls the stages
        publish:
          files: ["${base-path}/internal/publish/**", "!$test"]
          deny:
            - pkg: github.com/hookhold/hookhold/delivery
              desc: publish hands work to delivery only through Postgres
            - pkg: github.com/hookhold/hookhold/internal/send
              desc: publish only stores events, and delivery sends them
        send:
          files: ["${base-path}/internal/send/**", "!$test"]
          deny:
            - pkg: github.com/hookhold/hookhold/delivery
              desc: send returns an outcome, and delivery decides what follows
            - pkg: github.com/hookhold/hookhold/internal/publish
              desc: send is given its event by its caller
            - pkg: github.com/hookhold/hookhold/internal/store
              desc: send runs no SQL, so have its caller read what it needs
            - pkg: github.com/jackc/pgx
              desc: send runs no SQL
            - pkg: database/sql
              desc: send runs no SQL
        testkit:
          files: ["$all", "!$test", "!${base-path}/internal/testkit/**", "!${base-path}/bench/**"]
          deny:
            - pkg: github.com/hookhold/hookhold/internal/testkit
              desc: only tests and the benchmark may use it
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets:
      - std-error-handling
formatters:
  enable:
    - gofmt
