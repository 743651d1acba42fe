// Which kernels this processor can run.
#pragma once

#include <vector>

#include "kernels/kernels.hpp"

#if defined(GBAUDIT_ARM64_KERNELS) && defined(__linux__)
#include <sys/auxv.h>
#endif

namespace gbaudit {

// The fastest first.
inline std::vector<const Kernels*> available_kernels() {
  std::vector<const Kernels*> kernels;
#ifdef GBAUDIT_X86_KERNELS
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
      __builtin_cpu_supports("bmi2")) {
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl")) {
      kernels.push_back(&avx512_kernels);
    }
    kernels.push_back(&avx2_kernels);
  }
#elif defined(GBAUDIT_ARM64_KERNELS)
  kernels.push_back(&neon_kernels);  // Every such processor has them.
#endif
  kernels.push_back(&portable_kernels);
  return kernels;
}

// Likewise.
inline std::vector<const CarrylessKernels*> available_carryless() {
  std::vector<const CarrylessKernels*> kernels;
#ifdef GBAUDIT_X86_KERNELS
  if (__builtin_cpu_supports("pclmul")) {
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("vpclmulqdq")) {
      kernels.push_back(&vpclmul_carryless);
    }
    kernels.push_back(&pclmul_carryless);
  }
#elif defined(GBAUDIT_ARM64_KERNELS) && defined(__linux__)
  if (getauxval(AT_HWCAP) & HWCAP_PMULL) kernels.push_back(&pmull_carryless);
#elif defined(GBAUDIT_ARM64_KERNELS) && defined(__APPLE__)
  kernels.push_back(&pmull_carryless);
#endif
  kernels.push_back(&portable_carryless);
  return kernels;
}

}  // namespace gbaudit
