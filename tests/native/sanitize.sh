#!/bin/sh
# Runs the engine's tests on a build with GCC's sanitizers: `address,undefined` or `thread`.
set -eu
cd "$(dirname "$0")/../.."
kind=$1
folder=$PWD/build/sanitize-${kind%%,*}
export PATH="$PWD/.venv/bin:$PATH"

cmake -S gbaudit/engine/native -B "$folder" -G Ninja -DGBAUDIT_SANITIZE="$kind" \
  -DPython_EXECUTABLE="$(command -v python)" -Dnanobind_DIR="$(python -m nanobind --cmake_dir)"
cmake --build "$folder"

# Python is not built with the sanitizer, so its runtime is loaded first. It frees little at exit.
case $kind in
  thread) runtime=libtsan.so tests="tests/engine/test_bases.py -k threads" ;;
  *) runtime=libasan.so tests="tests/algebra/test_sums.py tests/algebra/test_packed.py tests/engine tests/audit" ;;
esac
preload="$(c++ -print-file-name=$runtime) $(c++ -print-file-name=libstdc++.so)"
# ThreadSanitizer fails to start where addresses are randomized widely.
setarch -R env LD_PRELOAD="$preload" ASAN_OPTIONS=detect_leaks=0 TSAN_OPTIONS=halt_on_error=1 \
  GBAUDIT_BUILD="$folder" python -m pytest -q -s -p tests.native.other_build $tests
