// What the stacking rules imply for every load, whatever else is in it.
#pragma once

#include "core/cargo.hpp"

namespace bnp {

struct Footing {
    // It is floor_only, or the rest of the cargo together could not hold it up.
    bool grounded = false;
    // Nothing can rest on it, and full support allows no overhang, so nothing is above it.
    bool uncovered = false;
};

// By item type.
std::vector<Footing> footings_of(const Cargo& cargo, const Hold& hold);

}  // namespace bnp
