#include <stdexcept>

#include "bindings/bindings.hpp"
#include "online/conveyor.hpp"
#include "ruin/rebuilder.hpp"

namespace bnp {
namespace {

void make_rebuilder(Rebuilder* rebuilder, const Cargo& cargo, std::vector<Hold> holds,
                    std::vector<double> costs, std::vector<int> stock, std::uint64_t seed) {
    if (holds.empty() || costs.size() != holds.size() || stock.size() != holds.size()) {
        throw std::invalid_argument("one cost and one stock for each of at least one hold");
    }
    new (rebuilder) Rebuilder(cargo, std::move(holds), std::move(costs), std::move(stock), seed);
}

std::optional<std::vector<Load>> run(Rebuilder& rebuilder, Limit& limit, Work work) {
    Budget budget(limit, work);
    return rebuilder.run(budget);
}

void make_conveyor(Conveyor* conveyor, Cargo rules, std::vector<Hold> holds,
                   std::vector<double> costs, std::vector<std::int64_t> stock, int open_bins,
                   bool hansen) {
    if (costs.size() != holds.size() || stock.size() != holds.size()) {
        throw std::invalid_argument("one cost and one stock for each hold");
    }
    new (conveyor) Conveyor(std::move(rules), {std::move(holds), std::move(costs), std::move(stock),
                                               open_bins, hansen});
}

Load least_waste_load(const Cargo& cargo, const Hold& hold, std::vector<int> counts, Limit& limit,
                      Work work) {
    if (counts.size() != cargo.items.size()) throw std::invalid_argument("one count per item type");
    Budget budget(limit, work);
    return fill_by_least_waste(cargo, hold, std::move(counts), budget);
}

void bind_online(nb::module_& module) {
    nb::class_<Decision>(module, "Decision")
        .def_ro("closed", &Decision::closed)
        .def_ro("unit", &Decision::unit)
        .def_ro("number", &Decision::number)
        .def_ro("type", &Decision::type)
        .def_ro("corner", &Decision::corner)
        .def_ro("size", &Decision::size);
    nb::class_<Conveyor>(module, "Conveyor")
        .def("__init__", make_conveyor, "rules"_a, "holds"_a, "costs"_a, "stock"_a, "open_bins"_a,
             "hansen"_a)
        .def("show", &Conveyor::show, "type"_a, "admitted"_a)
        .def("decide", &Conveyor::decide, "ending"_a, WithoutGil());
    module.def("least_waste_load", least_waste_load, "cargo"_a, "hold"_a, "counts"_a, "limit"_a,
               "work"_a, WithoutGil(),
               "One bin by Hansen's on-line rule, with all these units in view.");
}

}  // namespace

void bind_ruin(nb::module_& module) {
    bind_online(module);
    nb::class_<Rebuilder>(module, "Rebuilder", "Ruin and recreate. For one thread at a time.")
        .def("__init__", make_rebuilder, "cargo"_a, "holds"_a, "costs"_a, "stock"_a, "seed"_a,
             nb::keep_alive<1, 2>())
        .def("start", &Rebuilder::start, "loads"_a, WithoutGil(),
             "Goes on from these loads, one for each bin, unless it knows a plan as good.")
        .def("run", run, "limit"_a, "work"_a, WithoutGil(),
             "Resumes, and returns as soon as it has a complete plan cheaper than any before.")
        .def("best", &Rebuilder::best, WithoutGil(),
             "The cheapest complete plan or, until there is one, the plan with the most volume.")
        .def("harvest", &Rebuilder::harvest, "most"_a, WithoutGil(),
             "Distinct well-filled valid bins seen since the last call.");
}

}  // namespace bnp
