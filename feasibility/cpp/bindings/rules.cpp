#include <stdexcept>

#include "bindings/bindings.hpp"
#include "rules/finish.hpp"

namespace bnp {
namespace {

void check_items(const Cargo& cargo, const Load& load) {
    for (const Placed& unit : load.placed) {
        if (unit.item < 0 || unit.item >= cargo.types()) throw std::out_of_range("no such item");
    }
}

std::optional<Load> finished(const Cargo& cargo, const Hold& hold, Load load) {
    check_items(cargo, load);
    if (!finish(cargo, hold, load)) return std::nullopt;
    return load;
}

Load trimmed(const Cargo& cargo, const Hold& hold, const Load& load,
             const std::vector<int>& limits) {
    check_items(cargo, load);
    if (limits.size() != cargo.items.size()) throw std::invalid_argument("one limit per item type");
    return trim(cargo, hold, load, limits);
}

}  // namespace

void bind_rules(nb::module_& module) {
    module.def(
        "finish", finished, "cargo"_a, "hold"_a, "load"_a, WithoutGil(),
        "Boxes that do not overlap as a load in loading order, or None if a rule is broken.");
    module.def("trim", trimmed, "cargo"_a, "hold"_a, "load"_a, "limits"_a, WithoutGil(),
               "As much of a valid load as stays valid within the limits, with whole groups only.");
}

}  // namespace bnp
