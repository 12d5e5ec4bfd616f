#include "bindings/bindings.hpp"
#include "corners/onebin.hpp"
#include "guillotine/guillotine.hpp"
#include "tiling/tiling.hpp"

namespace bnp {
namespace {

std::pair<Verdict, std::vector<Load>> tile_bins(const Cargo& cargo, const Hold& hold,
                                                const Counts& counts, int bins, Limit& limit,
                                                Work work, std::uint64_t seed) {
    Budget budget(limit, work);
    std::vector<Load> loads;
    const Verdict verdict = tile(cargo, hold, counts, bins, seed, budget, loads);
    return {verdict, std::move(loads)};
}

}  // namespace

void bind_corners(nb::module_& module) {
    module.def("tile", tile_bins, "cargo"_a, "hold"_a, "counts"_a, "bins"_a, "limit"_a, "work"_a,
               "seed"_a = 0, WithoutGil(),
               "Fills the bins to the brim, if the items have exactly their volume.");
}

}  // namespace bnp
