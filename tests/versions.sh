#!/bin/sh
# Builds and tests gbaudit at one end of what pyproject.toml allows, in an environment of its own.
# usage: versions.sh floors|newest [pytest's arguments]. PYTHON names the interpreter.
set -eu
cd "$(dirname "$0")/.."
end=$1 folder=$PWD/build/$1
shift

# Every Python 3 that is on the PATH or in pyenv and is recent enough, the oldest first.
pythons() {
  for python in $(IFS=:; for bin in $PATH; do echo "$bin"/python3.[1-9][0-9]; done | tr ' ' '\n') \
    "${PYENV_ROOT:-$HOME/.pyenv}"/versions/*/bin/python3; do
    "$python" -c 'import sys; sys.version_info >= (3, 11) and print(sys.version_info[1], sys.executable)' \
      2>/dev/null || true
  done | sort -n | cut -d ' ' -f 2-
}
[ "$end" = floors ] && pick=head || pick=tail
"${PYTHON:-$(pythons | $pick -n 1)}" -m venv --clear "$folder/venv"
export PATH="$folder/venv/bin:$PATH"

python - "$end" >"$folder/requirements.txt" <<'PYTHON'
import re, sys, tomllib

settings = tomllib.load(open("pyproject.toml", "rb"))
cmake = re.search(r"VERSION (\d+\.\d+)", open("gbaudit/engine/native/CMakeLists.txt").read())[1]
extras = settings["project"]["optional-dependencies"]
needed = settings["build-system"]["requires"] + settings["project"]["dependencies"]
needed += [item for extra in extras if extra != "dev" for item in extras[extra]]
for item in needed:
    item = item.partition(";")[0]  # Those for other systems are tested too.
    print(item.replace(">=", "==") if sys.argv[1] == "floors" else item)
print(f"cmake=={cmake}.*" if sys.argv[1] == "floors" else "cmake")
PYTHON
pip install --quiet --prefer-binary -r "$folder/requirements.txt" ninja pytest pytest-xdist pytest-timeout
pip install --quiet --no-build-isolation --no-deps --config-settings build-dir="$folder/native" -e .
python --version
# Old libraries use what their own dependencies have since deprecated.
[ "$end" = newest ] || set -- -W ignore::DeprecationWarning "$@"
pytest -n auto "$@"
