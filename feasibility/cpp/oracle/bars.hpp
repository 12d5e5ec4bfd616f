// Conservative scales made to measure by linear programming.
#pragma once

#include "oracle/question.hpp"

namespace bnp {

// A `Search` that only refutes, and only up to 64 kinds that do not turn.
Verdict search_bars(const Question& question, Budget& budget, Packing& packing);

}  // namespace bnp
