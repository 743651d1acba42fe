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
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64")
  add_kernels(avx2 -mavx2 -mfma -mbmi2)
  add_kernels(avx512 -mavx2 -mfma -mbmi2 -mavx512f -mavx512bw -mavx512dq -mavx512vl
    -mprefer-vector-width=512)
  add_carryless(pclmul -mpclmul)
  add_carryless(vpclmul -mpclmul -mavx2 -mvpclmulqdq)
  target_compile_definitions(kernels INTERFACE GBAUDIT_X86_KERNELS)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64|ARM64")
  # GCC would move a tile's loads ahead of its products, and run out of registers.
  add_kernels(neon -DKERNELS_NEON $<$<CXX_COMPILER_ID:GNU>:-fno-schedule-insns>)
  add_carryless(pmull -DKERNELS_PMULL -march=armv8-a+crypto)
  target_compile_definitions(kernels INTERFACE GBAUDIT_ARM64_KERNELS)
endif()
