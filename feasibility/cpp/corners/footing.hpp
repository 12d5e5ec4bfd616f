// Items that nothing in their bin could hold up, and whether the floor has room for them.
#pragma once

#include "core/cargo.hpp"
#include "oracle/question.hpp"

namespace bnp {

// By entry of `counts`: whether its units must stand on the floor, given that only these items
// share the bin. With one more item that may no longer be so.
std::vector<bool> grounded_items(const Cargo& cargo, const Hold& hold, const Counts& counts,
                                 Budget& budget);

// Stands these items side by side on the floor, in the cargo's pattern.
Verdict pack_floor(const Cargo& cargo, const Hold& hold, const Counts& counts, Budget& budget,
                   Load& load);

}  // namespace bnp
