#!/bin/sh
# Checks the kernels as GCC and clang compile them, for this processor and, under qemu, for arm64.
# With `short`, each compiler and each processor comes once.
set -eu
cd "$(dirname "$0")/../.."
export PATH="$PWD/.venv/bin:$PATH"

# A name, the emulator if there is one, and CMake's options.
check() {
  folder=build/kernels-$1 emulator=$2
  echo "$1:"
  shift 2
  cmake -S tests/native -B "$folder" -G Ninja -DCMAKE_BUILD_TYPE=Release "$@" >/dev/null
  ninja --quiet -C "$folder"
  $emulator "$folder/check_kernels"
}

arm64="-DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 -DCMAKE_EXE_LINKER_FLAGS=-static"
check gcc "" -DCMAKE_CXX_COMPILER=g++
if [ "${1-}" != short ]; then
  check clang "" -DCMAKE_CXX_COMPILER=clang++
  check gcc-arm64 qemu-aarch64 $arm64 -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++
fi
check clang-arm64 qemu-aarch64 $arm64 -DCMAKE_CXX_COMPILER=clang++ \
  -DCMAKE_CXX_COMPILER_TARGET=aarch64-linux-gnu
