GO      ?= go
PREFIX  ?= /usr/local
SETUP   := scripts/setup.sh
CHASSIS := build/bin/chassis
LIBEXEC := build/libexec/chassis
MANPAGE := build/chassis.1
DATE     = $(shell git log -1 --format=%cs 2>/dev/null || date +%F)

# The targets of plugins/libm are built into the command.
PLUGINS := avx avx512 fdlibm fortran go javascript julia numpy rust vdt
TOOLS    = $(shell $(SETUP) tools)
BACKENDS = eval "$$($(SETUP) env)"
# The linters run go vet, and collecting less often saves time.
GOTEST   = GOGC=400 $(GO) test -vet=off

# The packages that start goroutines, which are tested again under the race detector.
CONCURRENT := ./sdk/... ./core/internal/host ./core/internal/spare

.PHONY: run test setup env grammars build command install uninstall lint check quality baseline ablation figures costs bench clean

# This is a newcomer's first build. It compiles each grammar once, leaves out debug information, and barely
# optimises tree-sitter. Our own C names its level, so the command compiles formulas as fast.
run: BUILD_ENV = CGO_CFLAGS="$${CGO_CFLAGS--Og}"
run: BUILD_FLAGS = -tags direct -gcflags=all=-dwarf=false
run: LDFLAGS_GO += -w
run: command
	$(CHASSIS) examples/quadratic.fpcore

test: setup
	$(MAKE) lint check quality

setup:
	$(SETUP) all
	scripts/web.sh setup

env:
	@$(SETUP) env

grammars:
	GO='$(GO)' scripts/grammars.sh

# Collecting less often takes a tenth off a first build.
command: grammars
	@$(SETUP) c
	GOGC=600 $(BUILD_ENV) $(GO) build $(BUILD_FLAGS) -ldflags '$(LDFLAGS_GO)' -o $(CHASSIS) ./cmd/chassis

build: command
	$(GO) build -o $(LIBEXEC)/ $(PLUGINS:%=./plugins/%)
	$(CHASSIS) __man $(DATE) >$(MANPAGE)

install: build
	install -d '$(DESTDIR)$(PREFIX)/bin' '$(DESTDIR)$(PREFIX)/libexec/chassis' '$(DESTDIR)$(PREFIX)/share/man/man1'
	install $(CHASSIS) '$(DESTDIR)$(PREFIX)/bin'
	install $(PLUGINS:%=$(LIBEXEC)/%) '$(DESTDIR)$(PREFIX)/libexec/chassis'
	install -m 644 $(MANPAGE) '$(DESTDIR)$(PREFIX)/share/man/man1'

uninstall:
	rm -f '$(DESTDIR)$(PREFIX)/bin/chassis' '$(DESTDIR)$(PREFIX)/share/man/man1/chassis.1' \
		$(PLUGINS:%='$(DESTDIR)$(PREFIX)/libexec/chassis/%')

lint:
	'$(TOOLS)/golangci-lint' run ./...
	'$(TOOLS)/ruff' check .
	'$(TOOLS)/ruff' format --check .
	'$(TOOLS)/mypy' --strict --scripts-are-modules $$(find . -name '*.py' -not -path './build/*')
	scripts/web.sh lint
	shellcheck scripts/*.sh packaging/*.sh examples/slurm.sbatch .ci/run

check: build
	$(BACKENDS) && $(GOTEST) ./... && $(GOTEST) -race $(CONCURRENT)
	$(GOTEST) -race -tags direct -run 'Repeat|InOrder|PastedCode$$' ./core ./cmd/chassis ./core/internal/truth/exhaust ./core/internal/syntax
	$(BACKENDS) && $(GOTEST) -race -tags direct ./cmd/chassis/internal/server

# Compiles the corpus, and fails if its results are worse than the baseline.
quality: build
	$(GO) run ./quality check $(SEED)

baseline: build
	$(GO) run ./quality baseline

# Says what is lost without each pass and source of variants, or some: make ablation OFF="series fit"
ablation: build
	$(GO) run ./quality ablation $(OFF)

# Prints every figure of the manual that needs no rival. Run it on an idle machine.
figures: setup
	$(MAKE) build
	$(BACKENDS) && $(GO) run ./quality figures
	cat quality/corpus/*.fpcore | grep -v '^;' | awk 'NR % 5 == 1' >build/fifth.fpcore
	$(MAKE) bench FILE=build/fifth.fpcore
	$(GO) test ./core/... -run '^$$' -bench Representation
	$(MAKE) ablation

# Measures the costs that the targets ship with. Run it on an idle machine.
costs: build
	$(BACKENDS) && scripts/costs.sh $(CHASSIS) $(TARGETS)
	$(MAKE) build

# Compares cost with measured time on each target: make bench FILE=formulas.fpcore
bench: build
	$(BACKENDS) && scripts/bench.sh $(CHASSIS) '$(FILE)' $(TARGETS)

clean:
	rm -rf build dist $(addprefix core/internal/syntax/paste/lang/grammar/,*.c tree_sitter)

-include packaging/dist.mk
