#include <stdexcept>

#include "bindings/bindings.hpp"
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

}  // namespace

void bind_ruin(nb::module_& module) {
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
