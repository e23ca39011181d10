#!/bin/sh
# Installs Satyapan from this checkout into a new virtual environment, with the locked dependencies.
# Usage: install.sh FOLDER
set -eu

"${PYTHON:-python3}" -m venv "$1"
folder=$(cd "$1" && pwd)
cd "$(dirname "$0")/.."
tools=$(mktemp -d)
trap 'rm -rf "$tools"' EXIT
"$folder/bin/pip" install --quiet --disable-pip-version-check --target "$tools" uv

export UV_PYTHON_DOWNLOADS=never
"$tools/bin/uv" build --quiet --wheel --python "$folder/bin/python" --out-dir "$tools/wheel"
install() { "$tools/bin/uv" pip install --quiet --compile-bytecode --python "$folder/bin/python" "$@"; }
install --require-hashes -r requirements.lock
install --no-deps --reinstall "$tools"/wheel/*.whl
