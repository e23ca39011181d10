PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
UV := $(BIN)/uv
INSTALL := $(UV) pip install --quiet --python $(BIN)/python
# Groups and their order come from tests/selection.py.
PYTEST := $(BIN)/pytest --dist loadgroup --no-loadscope-reorder --durations 15

export PYTHON
export UV_PYTHON_DOWNLOADS := never
# The tests start hundreds of processes, and each would compile the whole product again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo install install-test install-stack test test-long test-stack test-extended bench fuzz fuzz-api mutate lint lock pictures
.PHONY: messages catalogues system-run system-test system-stack system-gettext

demo: install
	exec $(BIN)/satyapan serve --demo --port $(PORT)

install: .venv/.run

install-test: system-test .venv/.test
	@command -v chromium-headless-shell >/dev/null || command -v chromium >/dev/null || \
		$(BIN)/playwright install --with-deps chromium

install-stack: system-stack install-test .venv/.tools .venv/.axe

test: install-test
	$(PYTEST) --numprocesses 2 --ignore tests/stack -m "not long"

test-long: install-test .venv/.axe
	$(PYTEST) --numprocesses 2 --ignore tests/stack -m "long and (sqlite or not stack) and not extended"

test-stack: install-stack
	$(BIN)/python -m tests.services $(PYTEST) --numprocesses 2 $(if $(ALL),,-m "stack and not extended")

test-extended: install-stack
	$(BIN)/python -m tests.services $(PYTEST) --numprocesses 2 -m extended

bench: system-stack .venv/.measure
	$(BIN)/python -m benchmarks $(ONLY)

fuzz: .venv/.measure
	set -e; for target in $(or $(ONLY:%=tests/fuzz/%.py),$(wildcard tests/fuzz/[!_]*.py)); do \
		$(BIN)/python $$target -max_total_time=600; done

fuzz-api: install-test
	SATYAPAN_FUZZ_DEEPLY=1 $(BIN)/pytest --numprocesses 2 tests/api/test_schemathesis.py

mutate: .venv/.test .venv/.measure
	set -e; for subject in $(if $(ONLY),"$(ONLY)",calc drafting visibility roles); do \
		$(BIN)/python -m tests.mutation $$subject; done

lint: .venv/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy benchmarks
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run --settings tests.settings

lock: $(UV)
	$(UV) pip compile --quiet --universal --generate-hashes --python-version 3.11 --no-header \
		pyproject.toml -o requirements.lock
	$(UV) pip compile --quiet --universal --generate-hashes --python-version 3.11 --no-header \
		--extra dev --constraint requirements.lock pyproject.toml -o requirements-dev.lock
	$(UV) pip compile --quiet --universal --generate-hashes --python-version 3.11 --no-header \
		--extra measure --constraint requirements-dev.lock pyproject.toml -o requirements-measure.lock

pictures: install-test .venv/.axe
	$(BIN)/python -m tests.browser.pictures

messages: system-gettext install
	$(if $(findstring command,$(origin LANGUAGE)),,$(error Name the language: make messages LANGUAGE=hi))
	$(BIN)/python manage.py makemessages --settings tests.settings --locale $(LANGUAGE) --add-location file \
		--no-obsolete --extension html,py --ignore tests --ignore data

catalogues: system-gettext
	set -e; for source in $(wildcard satyapan/locale/*/LC_MESSAGES/django.po); do \
		msgfmt --check-format --statistics -o $${source%.po}.mo $$source; done

system-run system-test system-stack system-gettext:
	@scripts/system-packages.sh $(@:system-%=%)

$(UV): | system-run
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
		"Satyapan needs Python 3.11 or later. Name one: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet uv

.venv/.run: requirements.lock pyproject.toml | $(UV)
	$(INSTALL) --compile-bytecode --require-hashes -r requirements.lock
	$(INSTALL) --no-deps --editable .
	@touch $@

.venv/.test: requirements-dev.lock .venv/.run
	$(INSTALL) --compile-bytecode --require-hashes -r requirements-dev.lock
	@touch $@

# Debian has neither, so they come from conda-forge unless they are on the PATH.
.venv/.tools: | $(UV)
	@set -e; for tool in weed:seaweedfs:seaweedfs docker-compose:docker-compose:compose; do \
		set -- $$(echo $$tool | tr : ' '); \
		command -v $$1 >/dev/null || [ -x .venv/$$3/bin/$$1 ] && continue; \
		command -v micromamba >/dev/null || { \
			echo "Install $$2, or micromamba to fetch it. Then run make again." >&2; exit 1; }; \
		micromamba create --quiet --yes --prefix "$(CURDIR)/.venv/$$3" --channel conda-forge $$2; done
	@touch $@

.venv/.axe: tests/browser/package.json tests/browser/package-lock.json | system-stack $(UV)
	mkdir -p .venv/axe
	cp $^ .venv/axe
	cd .venv/axe && npm ci --ignore-scripts --no-audit --no-fund
	@touch $@

.venv/.measure: requirements-measure.lock .venv/.run
	$(INSTALL) --require-hashes -r requirements-measure.lock
	@touch $@
