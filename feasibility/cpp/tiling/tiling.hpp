// Perfect fills: boxes whose volume is exactly that of their bins.
#pragma once

#include "core/cargo.hpp"
#include "oracle/question.hpp"

namespace bnp {

// Each is exact for the pattern in its name, and says `unknown` at once unless the boxes have the
// bin's volume and there are at most three axes. In three dimensions the general one finds only
// guillotine packings and pinwheels, and refutes nothing.
Verdict tile_general(const Question& question, Budget& budget, Packing& packing);
Verdict tile_guillotine(const Question& question, Budget& budget, Packing& packing);

// Fills `bins` bins to the brim with exactly these items, under every rule, whole groups included.
// `refuted`: they need more bins of this type. `unknown` at once if their volume is less.
Verdict tile(const Cargo& cargo, const Hold& hold, const Counts& counts, int bins,
             std::uint64_t seed, Budget& budget, std::vector<Load>& loads);

}  // namespace bnp
