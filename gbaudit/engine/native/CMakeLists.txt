cmake_minimum_required(VERSION 3.18...3.31)
project(gbaudit LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)  # There are none, and Clang 16 would need another tool for it.
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(GBAUDIT_SANITIZE "" CACHE STRING "Sanitizers to build with, as for -fsanitize=")
option(GBAUDIT_SMALL_PRIMES_ONLY "For a short test: only bases modulo primes below 2^31")

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

include_directories(.)

if(GBAUDIT_SANITIZE)
  add_compile_options(-fsanitize=${GBAUDIT_SANITIZE} -fno-sanitize-recover=all -g1)
  add_link_options(-fsanitize=${GBAUDIT_SANITIZE})
endif()

# The sources that no field enters. They are compiled as one, since their headers are most of the work.
set(COMMON bindings/conversions.cpp bindings/degree_core.cpp bindings/module.cpp
  bindings/pair_criteria.cpp matrices/matrix.cpp matrices/matrix_monomials.cpp
  matrices/reducers.cpp monomials/colon_index.cpp monomials/first_divisor.cpp monomials/ideal.cpp
  monomials/table.cpp pairs/pair_set.cpp polynomials/support_groups.cpp quotients/staircase.cpp
  runtime/control.cpp runtime/thread_pool.cpp)
nanobind_add_module(_native NOMINSIZE
  bindings/wide_fields.cpp bindings/other_fields.cpp bindings/small_primes.cpp
  bindings/quotients.cpp bindings/residues.cpp bindings/univariate.cpp univariate/transforms.cpp
  ${COMMON})
set_target_properties(_native PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set_source_files_properties(${COMMON} PROPERTIES UNITY_GROUP common)
target_compile_options(_native PRIVATE -Wall -Wextra)
# Their hot loops are unrolled by hand or live in the kernels, and -O3 doubles the time to build.
if(NOT GBAUDIT_SANITIZE)
  set_source_files_properties(bindings/other_fields.cpp bindings/wide_fields.cpp
    bindings/quotients.cpp bindings/univariate.cpp PROPERTIES COMPILE_OPTIONS -O2)
endif()
add_subdirectory(kernels)
# The transforms count on each rounding. They run only where the kernels are not the portable ones.
set(TRANSFORM_OPTIONS -fno-fast-math -ffp-contract=off -Wno-psabi)
if(GBAUDIT_FOR_X86)
  list(APPEND TRANSFORM_OPTIONS -mavx2 -mfma)
endif()
set_source_files_properties(univariate/transforms.cpp PROPERTIES
  COMPILE_OPTIONS "${TRANSFORM_OPTIONS}")
if(GBAUDIT_SMALL_PRIMES_ONLY)
  target_compile_definitions(_native PRIVATE GBAUDIT_SMALL_PRIMES_ONLY)
  set_source_files_properties(bindings/other_fields.cpp bindings/wide_fields.cpp
    bindings/quotients.cpp bindings/residues.cpp bindings/univariate.cpp univariate/transforms.cpp
    PROPERTIES HEADER_FILE_ONLY ON)
endif()
target_link_libraries(_native PRIVATE kernels Threads::Threads)

# The writers print polynomials without loading the engine.
nanobind_add_module(_sums NOMINSIZE ../../algebra/_sums.cpp)
target_compile_options(_sums PRIVATE -Wall -Wextra)

install(TARGETS _native LIBRARY DESTINATION gbaudit/engine)
install(TARGETS _sums LIBRARY DESTINATION gbaudit/algebra)
