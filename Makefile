.PHONY: run build test test-windows lint install package bench fuzz docs screenshots

PREFIX ?= $(if $(filter 0,$(shell id -u)),/usr/local,$(HOME)/.local)
LINTER := bin/golangci-lint-v2.15.0
APIDIFF_VERSION := v0.0.0-20261121134650-e1094eeca1b5
APIDIFF := bin/apidiff-$(APIDIFF_VERSION)
PACKAGES ?= ./...
TESTFLAGS ?=
FUZZTIME ?= 300000x
KINDS := profile group service ue-init ue location mcvideo-profile mcvideo-service mcvideo-ue mcdata-profile mcdata-service

# The standards' schemas and samples are not ours to distribute. Without them, the tests that need them are skipped.
export MCADMIN_REFERENCE ?= $(abspath $(dir $(wildcard ../shared/schemas)))

run: build
	@bin/mcadmin demo

build:
	@scripts/need build
	@test -e bin/mcadmin || echo "The first build takes a few minutes."
	go build -ldflags '-s -w' -o bin/mcadmin ./cmd/mcadmin

test:
	@scripts/need build test
	GOGC=400 go run ./internal/testkit/runtests -timeout 60m $(TESTFLAGS) $(PACKAGES)

test-windows:
	@scripts/need build windows
	export MCADMIN_WINDOWS=$$(mktemp -d); trap 'rm -rf "$$MCADMIN_WINDOWS"' EXIT; \
		scripts/build-windows "$$MCADMIN_WINDOWS" && scripts/wine-prefix "$$MCADMIN_WINDOWS/prefix" && \
		go run ./internal/testkit/runtests -tags wine -count 1 -timeout 30m -run OnWindows $(TESTFLAGS) ./cmd/mcadmin

lint: $(LINTER) $(APIDIFF)
	@scripts/need build
	go vet ./...
	$(LINTER) run ./...
	scripts/check-api $(APIDIFF)

$(LINTER):
	GOBIN=$(CURDIR)/bin go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
	mv bin/golangci-lint $@

$(APIDIFF):
	GOBIN=$(CURDIR)/bin go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)
	mv bin/apidiff $@

install: build
	scripts/stage "$(DESTDIR)$(PREFIX)" '"$(PREFIX)/bin/mcadmin"'
	@echo "Installed $(PREFIX)/bin/mcadmin"

package: export GOFLAGS += -trimpath
package: build
	@scripts/need package
	scripts/package

bench:
	@scripts/need build test
	export MCADMIN_FLEETS=$$(mktemp -d); trap 'rm -rf "$$MCADMIN_FLEETS"' EXIT; \
		go test -run '^$$' -bench . -benchtime 1x -timeout 0 -p 1 ./internal/testkit/bench ./internal/fleet/... ./ui
	go test -run '^$$' -bench . ./forms/geofence

fuzz:
	grep -rHo --include '*_test.go' '^func Fuzz\w*' . | while IFS=': ' read -r file _ name; do \
		go test -run '^$$' -fuzz "^$$name\$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 100x "$$(dirname "$$file")" || exit; done

docs:
	for kind in $(KINDS); do CGO_ENABLED=0 go run ./cmd/mcadmin fields --markdown $$kind >docs/fields-$$kind.md || exit; done

screenshots:
	@scripts/need build test
	MCADMIN_SCREENSHOTS=$(CURDIR)/docs/images go test -count 1 -run TestScreenshots ./cmd/mcadmin
