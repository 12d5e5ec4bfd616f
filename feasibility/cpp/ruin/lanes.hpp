// Four integers in one vector register, so that a test on three axes takes no branch per axis.
// SSE2 and NEON are on every 64-bit processor of their kinds.
#pragma once

#include "core/geometry.hpp"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace bnp {

using Lanes = Coord __attribute__((vector_size(16)));

inline Lanes lanes(const Size& size, Coord last) { return Lanes{size[0], size[1], size[2], last}; }

// Bit k is set if lane k is below 0.
inline unsigned negatives(Lanes values) {
#ifdef __SSE2__
    return _mm_movemask_ps(reinterpret_cast<__m128>(values));
#else
    const Lanes bits = (values >> 31) & Lanes{1, 2, 4, 8};
    return bits[0] | bits[1] | bits[2] | bits[3];
#endif
}

inline Lanes larger(Lanes a, Lanes b) { return a > b ? a : b; }
inline Lanes smaller(Lanes a, Lanes b) { return a < b ? a : b; }

}  // namespace bnp
