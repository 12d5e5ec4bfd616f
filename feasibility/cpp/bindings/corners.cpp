#include "bindings/bindings.hpp"
#include "corners/columns.hpp"
#include "direct/assignment.hpp"
#include "direct/bounds.hpp"
#include "tiling/tiling.hpp"

namespace bnp {
namespace {

void check_counts(const Cargo& cargo, const Counts& counts) {
    for (const auto& [item, count] : counts) {
        if (item < 0 || item >= cargo.types() || count <= 0) {
            throw nb::value_error("counts need item types of the cargo, and counts above 0");
        }
    }
}

std::vector<Load> columns(const Cargo& cargo, const Hold& hold, const std::vector<double>& values,
                          const std::vector<int>& limits, Limit& limit, Work work,
                          std::uint64_t seed, int keep) {
    if (values.size() != cargo.items.size() || limits.size() != cargo.items.size()) {
        throw nb::value_error("values and limits need one entry for each item type");
    }
    Budget budget(limit, work);
    return corner_columns(cargo, hold, values, limits, seed, keep, budget);
}

std::array<std::int64_t, 3> bounds(const Cargo& cargo, const Hold& hold, const Counts& counts,
                                   Limit& limit, Work work) {
    check_counts(cargo, counts);
    Budget budget(limit, work);
    const auto [l0, l1, l2] = martello_bounds(cargo, hold, counts, budget);
    return {l0, l1, l2};
}

std::pair<Verdict, std::vector<Load>> tile_bins(const Cargo& cargo, const Hold& hold,
                                                const Counts& counts, int bins, Limit& limit,
                                                Work work, std::uint64_t seed) {
    check_counts(cargo, counts);
    Budget budget(limit, work);
    std::vector<Load> loads;
    const Verdict verdict = tile(cargo, hold, counts, bins, seed, budget, loads);
    return {verdict, std::move(loads)};
}

}  // namespace

void bind_corners(nb::module_& module) {
    module.def("corner_columns", columns, "cargo"_a, "hold"_a, "values"_a, "limits"_a, "limit"_a,
               "work"_a, "seed"_a = 0, "keep"_a = 1, WithoutGil(),
               "Hansen's heuristic packings, the most valuable first.");
    module.def("martello_bounds", bounds, "cargo"_a, "hold"_a, "counts"_a, "limit"_a, "work"_a,
               WithoutGil(), "L0, L1 and L2.");
    nb::class_<Assignment>(module, "Assignment")
        .def(nb::init<Oracle&, int, std::uint64_t>(), "oracle"_a, "bins"_a, "seed"_a = 0,
             nb::keep_alive<1, 2>())
        .def("run", &Assignment::run, "limit"_a, "work"_a, WithoutGil())
        .def_prop_ro("plan", &Assignment::plan, nb::rv_policy::copy)
        .def_prop_ro("nodes", &Assignment::nodes);
    module.def("tile", tile_bins, "cargo"_a, "hold"_a, "counts"_a, "bins"_a, "limit"_a, "work"_a,
               "seed"_a = 0, WithoutGil(),
               "Fills the bins to the brim, if the items have exactly their volume.");
}

}  // namespace bnp
