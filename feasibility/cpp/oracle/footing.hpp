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

// The most of a box's base that one unit of a type could touch from below.
Area most_contact(const ItemType& lower, const Size& upper, const Hold& hold);

// By item type.
std::vector<Footing> footings_of(const Cargo& cargo, const Hold& hold);

}  // namespace bnp
