// The vectors of the instruction set that kernels.cpp is being compiled for.
#pragma once

#include "kernels/kernels.hpp"

#if defined(__AVX2__)
#include <immintrin.h>
#elif defined(__SSE2__)
#include <emmintrin.h>
#elif defined(KERNELS_NEON)
#include <arm_neon.h>
#endif

namespace gbaudit {
namespace {

#if defined(__AVX512BW__)
constexpr size_t kVectorBytes = 64, kRegisters = 32;
#elif defined(__AVX2__)
constexpr size_t kVectorBytes = 32, kRegisters = 16;
#elif defined(KERNELS_NEON)
constexpr size_t kVectorBytes = 16, kRegisters = 32;
#else
constexpr size_t kVectorBytes = 16, kRegisters = 16;
#endif

#define UNROLLED _Pragma("GCC unroll 32")

template <class T, size_t N>
struct VectorOf {
  typedef T Type __attribute__((vector_size(N * sizeof(T))));
};

template <class Vector>
Vector load(const void* from) {
  Vector vector;
  __builtin_memcpy(&vector, from, sizeof vector);
  return vector;
}

template <class Vector>
void store(void* to, Vector vector) {
  __builtin_memcpy(to, &vector, sizeof vector);
}

// Keeps an address in one register. Otherwise GCC indexes each access, which is slower.
template <class T>
T* opaque(T* address) {
  asm("" : "+r"(address));
  return address;
}

// Keeps a sum as it is written. Otherwise GCC takes all its products first, and spills them.
template <class Vector>
Vector kept(Vector sum) {
#if defined(__SSE2__)
  asm("" : "+v"(sum));
#elif defined(KERNELS_NEON)
  asm("" : "+w"(sum));
#endif
  return sum;
}

constexpr size_t min(size_t a, size_t b) { return a < b ? a : b; }
constexpr size_t max(size_t a, size_t b) { return a < b ? b : a; }

}  // namespace
}  // namespace gbaudit
