#!/bin/sh
# Runs the engine's tests on a build with its invariants and GCC's sanitizers:
#   address   AddressSanitizer and UBSan
#   short     the same on the forced shortcuts alone, in an unoptimized build for small primes
#   thread    ThreadSanitizer
set -eu
cd "$(dirname "$0")/../.."
folder=$PWD/build/sanitize-$1
export PATH="$PWD/.venv/bin:$PATH"

kinds=address,undefined runtime=libasan.so level=-O1
export GBAUDIT_SMALL_PRIMES_ONLY=
case $1 in
  address) tests="-n auto tests/algebra/test_sums.py tests/algebra/test_packed.py tests/engine tests/audit" ;;
  short) level=-O0 GBAUDIT_SMALL_PRIMES_ONLY=1 tests="-n 2 tests/engine/test_forced_shortcuts.py -k definitions" ;;
  thread) kinds=thread runtime=libtsan.so tests="tests/engine -k thread" ;;
  *) echo "usage: $0 address|short|thread" >&2 && exit 2 ;;
esac

cmake -S gbaudit/engine/native -B "$folder" -G Ninja -DGBAUDIT_SANITIZE=$kinds \
  -DCMAKE_BUILD_TYPE= -DCMAKE_CXX_FLAGS=$level -DGBAUDIT_SMALL_PRIMES_ONLY=$GBAUDIT_SMALL_PRIMES_ONLY \
  -DPython_EXECUTABLE="$(command -v python)" -Dnanobind_DIR="$(python -m nanobind --cmake_dir)"
cmake --build "$folder"
nm -D "$folder"/_native.*.so | grep -q __assert_fail || { echo "the invariants are off" >&2 && exit 1; }

# Python is not built with the sanitizer, so its runtime is loaded first. It frees little at exit.
preload="$(c++ -print-file-name=$runtime) $(c++ -print-file-name=libstdc++.so)"
# ThreadSanitizer fails to start where addresses are randomized widely.
setarch -R env LD_PRELOAD="$preload" ASAN_OPTIONS=detect_leaks=0 TSAN_OPTIONS=halt_on_error=1 \
  GBAUDIT_BUILD="$folder" python -m pytest -q -s -p tests.native.other_build $tests
