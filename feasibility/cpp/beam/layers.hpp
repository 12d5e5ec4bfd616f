// Interlocked layers of like units: four grids that wind around a fifth.
#pragma once

#include "beam/blocks.hpp"

namespace bnp::beam {

// The fullest five-block layer across `room`, one unit thick along `axis`, of `unit` and its
// quarter turn about that axis. Empty if a plain grid is as good or it needs over `limit` units.
std::vector<Piece> interlock(const Size& room, const Size& unit, int axis, int kind, int limit,
                             Budget& budget);

}  // namespace bnp::beam
