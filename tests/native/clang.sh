#!/bin/sh
# Compiles all the C++ with clang, unoptimized to be quick. kernels.sh does the kernels.
set -eu
cd "$(dirname "$0")/../.."
includes=$(.venv/bin/python -c 'import nanobind, sysconfig
print("-isystem", nanobind.include_dir(), "-isystem", sysconfig.get_path("include"))')
# A template may need a capture for only some field types.
find gbaudit -name '*.cpp' ! -path '*/kernels/*' | xargs -n 1 -P "$(nproc)" \
  clang++ -std=c++20 -Wall -Wextra -Wno-unused-lambda-capture -Wno-psabi \
  -Igbaudit/engine/native $includes -o /dev/null -c
