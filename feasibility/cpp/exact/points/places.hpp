// The few places that a box needs, after Cote and Iori's meet in the middle. On each axis, push the
// boxes whose centre is in the low half toward 0 and the others toward the far wall. Each then lies
// a sum of other boxes' sides from its wall, and its centre is still in its half.
#pragma once

#include <optional>

#include "core/opp_instance.hpp"

namespace bnp {

// One orientation of a kind. Its places are the product of `starts`, and their mirror images.
struct Places {
    int kind;
    Size size;
    std::array<std::vector<Coord>, 3> starts;  // rising, with the centre in the low half
};

// For three axes. None if there are too many to list.
std::optional<std::vector<Places>> places_of(const OppInstance& opp, Budget& budget);

}  // namespace bnp
