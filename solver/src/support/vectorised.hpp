#pragma once

#include <cstdlib>  // Defines __GLIBC__, whose loader picks the clone.

/// Compiles a function once per instruction set, and picks one when the program starts. The build
/// forbids fused multiply-add, so every clone gives the same bits.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_THREAD__) && \
    __has_attribute(target_clones)
#define RAP_VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define RAP_VECTORISED
#endif
