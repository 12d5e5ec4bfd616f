// An exact cover of weighted points. No point lies in two boxes, so the total weight, less the
// least that each box must cover, is a slack. Each point left bare takes from it, and so does each
// box that covers more than its least. Any weights give a true verdict; the duals of Beasley's
// linear program over the boxes' places leave so little slack that a few hundred nodes often do.
#pragma once

#include "core/opp_instance.hpp"

namespace bnp {

struct WeightedPoints {
    static constexpr std::int64_t kHeaviest = std::int64_t{1} << 32;
    static constexpr std::size_t kMost = 1 << 14;
    static constexpr int kMostBoxes = 128;

    std::array<std::vector<Coord>, 3> axes;  // rising. A point is the unit cube at a corner
    std::vector<std::int64_t> weights;       // from 0, for their product; the last axis is fastest

    bool is_well_formed() const;
};

// A `Search` for general packings in three dimensions. It takes no notice of `floor_only`.
Verdict search_points(const OppInstance& opp, const WeightedPoints& weighted, Budget& budget,
                      Packing& packing);

}  // namespace bnp
