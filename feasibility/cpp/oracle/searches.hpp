// The searches for general packings. Each is a `Search`, and does best with the largest kind first.
#pragma once

#include "oracle/question.hpp"

namespace bnp {

// CSPBIN (den Boef et al., section 3), with rotations and symmetry breaking. At most 64 boxes.
Verdict search_relations(const Question& question, Budget& budget, Packing& packing);

}  // namespace bnp
