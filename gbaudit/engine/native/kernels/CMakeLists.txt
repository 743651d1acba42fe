include(CheckCXXSourceCompiles)
check_cxx_source_compiles([[
  #include <algorithm>
  int numbers[2];
  int main() { std::ranges::sort(numbers); }
  ]] GBAUDIT_HAS_RANGES)
if(NOT GBAUDIT_HAS_RANGES)
  message(FATAL_ERROR "gbaudit needs the ranges of C++20: "
    "GCC 11, or Clang 14 with libstdc++ or 16 with libc++. CXX names the compiler.")
endif()

# The processor that the build is for. On macOS that need not be this one, and a universal build,
# for several, has only the portable kernels.
set(processor "${CMAKE_SYSTEM_PROCESSOR}")
if(CMAKE_OSX_ARCHITECTURES)
  set(processor "${CMAKE_OSX_ARCHITECTURES}")
endif()
string(REGEX MATCH "^(x86_64h?|AMD64|amd64)$" GBAUDIT_FOR_X86 "${processor}")
string(REGEX MATCH "^(aarch64|arm64e?|ARM64)$" GBAUDIT_FOR_ARM64 "${processor}")
set(GBAUDIT_FOR_X86 "${GBAUDIT_FOR_X86}" PARENT_SCOPE)

add_library(kernels INTERFACE)

# Only these objects get instruction-set flags; available.hpp picks among them at run time.
function(add_objects symbol name source)
  add_library(${symbol} OBJECT ${source})
  target_compile_definitions(${symbol} PRIVATE KERNELS_SYMBOL=${symbol} KERNELS_NAME="${name}")
  target_compile_options(${symbol} PRIVATE -fno-fast-math -ffp-contract=fast ${ARGN})
  target_sources(kernels INTERFACE $<TARGET_OBJECTS:${symbol}>)
endfunction()

function(add_kernels name)
  add_objects(${name}_kernels ${name} kernels.cpp ${ARGN})
endfunction()

function(add_carryless name)
  add_objects(${name}_carryless ${name} wide/carryless.cpp ${ARGN})
endfunction()

add_kernels(portable)
add_carryless(portable)
if(GBAUDIT_FOR_X86)
  add_kernels(avx2 -mavx2 -mfma -mbmi2)
  add_kernels(avx512 -mavx2 -mfma -mbmi2 -mavx512f -mavx512bw -mavx512dq -mavx512vl
    -mprefer-vector-width=512)
  add_carryless(pclmul -mpclmul)
  add_carryless(vpclmul -mpclmul -mavx2 -mvpclmulqdq)
  target_compile_definitions(kernels INTERFACE GBAUDIT_X86_KERNELS)
elseif(GBAUDIT_FOR_ARM64)
  # GCC would move a tile's loads ahead of its products, and run out of registers.
  add_kernels(neon -DKERNELS_NEON $<$<CXX_COMPILER_ID:GNU>:-fno-schedule-insns>)
  add_carryless(pmull -DKERNELS_PMULL -march=armv8-a+crypto)
  target_compile_definitions(kernels INTERFACE GBAUDIT_ARM64_KERNELS)
endif()
