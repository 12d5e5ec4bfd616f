// One bin under stacking rules, where an item may need a place that is no corner point.
#pragma once

#include "core/cargo.hpp"
#include "oracle/question.hpp"

namespace bnp {

// For a cargo with stacking rules. `fits`, with a load that obeys every rule; `excluded`, if no
// load of exactly these items has its corners on the grid; or `unknown`.
Verdict pack_stacked(const Cargo& cargo, const Hold& hold, const Counts& counts, Budget& budget,
                     Load& load);

}  // namespace bnp
