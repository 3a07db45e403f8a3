# Developer tools are pinned in tools/go.mod, and built into bin/ on first use.
LINT := bin/golangci-lint
SQLC := bin/sqlc
OAPI := bin/oapi-codegen
OASDIFF := bin/oasdiff
APIDIFF := bin/apidiff

VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64

.PHONY: help run demo test test-short test-race soak bench lint generate check-generated check-compat compat-baseline dist check-install check-postgres

help: ## List these commands
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  make %-16s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

run: ## Serve and deliver, on a private Postgres
	go run ./cmd/server

demo: ## Watch an outage and a recovery, on throwaway data
	go run ./cmd/server -demo

test: ## Run the tests
	go test ./...

test-short: ## Run the quick tests: no fault suite, browser, failover or exhaustive sweeps
	go test -short ./...

test-race: ## Run the tests with the race detector, also in the binaries of the fault suite
	GOFLAGS="$$(go env GOFLAGS) -race" go test ./...

soak: ## Run the fault suite for at least 1,000,000 events and 200 faults
	go test ./test/faults -run TestNothingAcceptedIsLost -count=1 -v -timeout=90m -args -events=1000000 -faults=200 -rate=900

bench: ## Run the benchmark
	go run ./bench

lint: $(LINT) ## Run go vet and golangci-lint
	go vet ./...
	$(LINT) run ./...

generate: $(SQLC) $(OAPI) ## Regenerate code after changing SQL or openapi.yaml
	rm -rf internal/store/db
	$(SQLC) generate
	$(OAPI) -config client/oapi-codegen.yaml openapi.yaml
	scripts/generated-sums > generated.sum

check-generated: ## Fail if generated code, or what it is made from, changed since make generate
	@scripts/generated-sums | diff generated.sum - || { echo "generated code is not current: run make generate"; exit 1; }

check-compat: $(OASDIFF) $(APIDIFF) ## Fail if openapi.yaml or an importable package breaks users of the last release
	scripts/compat check

compat-baseline: $(APIDIFF) ## Make RELEASE=<tag or commit> the release that check-compat compares with
	scripts/compat record $(RELEASE)

dist: ## Build archives for Linux and macOS, with checksums, into dist/
	scripts/dist $(VERSION) dist $(PLATFORMS)

check-install: ## Install from an archive and from git, outside the checkout, and deliver an event with each
	scripts/check-install

check-postgres: ## Run a few end-to-end tests through PgBouncer, and on Postgres 14 and 18
	scripts/check-postgres

# Tools run for seconds and take minutes to compile, so they are built without optimisation.
TOOL_BUILD := cd tools && GOFLAGS= CGO_ENABLED=0 go build -buildvcs=false -trimpath -gcflags='all=-dwarf=false -N -l' -ldflags='-s -w' -o ../bin/

$(LINT): tools/go.mod
	$(TOOL_BUILD) github.com/golangci/golangci-lint/v2/cmd/golangci-lint

$(SQLC): tools/go.mod
	$(TOOL_BUILD) github.com/sqlc-dev/sqlc/cmd/sqlc

$(OAPI): tools/go.mod
	$(TOOL_BUILD) github.com/oapi-codegen/oapi-codegen/v2/cmd/oapi-codegen

$(OASDIFF): tools/go.mod
	$(TOOL_BUILD) github.com/oasdiff/oasdiff

$(APIDIFF): tools/go.mod
	$(TOOL_BUILD) golang.org/x/exp/cmd/apidiff
