#include "oracle/oracle.hpp"

#include <nanobind/stl/string_view.h>

#include "bindings/bindings.hpp"
#include "bounds/quick.hpp"
#include "core/bits.hpp"
#include "oracle/front.hpp"

namespace bnp {
namespace {

using Point = std::vector<Coord>;
using KindRow = std::tuple<std::vector<Point>, int, bool>;
using BoxRow = std::tuple<int, Point, Point>;
using Axes = std::array<std::vector<Coord>, 3>;
using PlacesRow = std::tuple<int, Size, Axes>;

Counts checked(const Oracle& oracle, Counts counts) {
    int last = -1;
    for (const auto& [item, count] : counts) {
        if (item <= last || item >= oracle.data().types() || count <= 0) {
            throw nb::value_error("counts need rising item types, and counts above 0");
        }
        last = item;
    }
    return counts;
}

std::pair<Verdict, std::vector<BoxRow>> answer(const Point& bin, const std::vector<KindRow>& kinds,
                                               Pattern pattern, std::string_view search,
                                               Limit& limit, Work work) {
    const Method* only = method_named(search);
    OppInstance opp{bin, {}, {}};
    for (const auto& [orientations, count, floor_only] : kinds) {
        if (orientations.size() > kMaskBits) throw nb::value_error("at most 64 orientations");
        opp.add_kind(count, floor_only);
        for (const Point& sides : orientations) opp.add_orientation(sides);
        if (opp.kinds.back().orientations == 0) return {Verdict::refuted, {}};
    }
    if (kinds.empty()) return {Verdict::fits, {}};
    Budget budget(limit, work);
    if (only == nullptr && crowded(opp, budget)) return {Verdict::refuted, {}};
    Packing packing;
    const Verdict verdict = settle(opp, pattern, only, 0, budget, packing);
    std::vector<BoxRow> rows;
    for (std::size_t box = 0; verdict == Verdict::fits && box < packing.kind.size(); ++box) {
        const Coord* low = &packing.low[box * bin.size()];
        const Coord* size = &packing.size[box * bin.size()];
        rows.emplace_back(packing.kind[box], Point(low, low + bin.size()),
                          Point(size, size + bin.size()));
    }
    return {verdict, std::move(rows)};
}

std::vector<std::string_view> search_names() {
    std::vector<std::string_view> names;
    for (const Method& method : methods()) names.push_back(method.name);
    return names;
}

std::optional<std::pair<Size, std::vector<PlacesRow>>> places(const Oracle& oracle,
                                                              const Counts& counts, Limit& limit) {
    Budget budget(limit, limit.work_left());
    const auto found = oracle.places(checked(oracle, counts), budget);
    if (!found) return std::nullopt;
    std::vector<PlacesRow> rows;
    for (const auto& [item, size, starts] : found->second) rows.emplace_back(item, size, starts);
    return std::pair{found->first, std::move(rows)};
}

Verdict cover(Oracle& oracle, const Counts& counts, Axes axes, std::vector<std::int64_t> weights,
              Limit& limit, Work work) {
    const WeightedPoints points{std::move(axes), std::move(weights)};
    if (!points.is_well_formed())
        throw nb::value_error("axes must rise, and each point needs a weight from 0 to 2^32");
    Budget budget(limit, work);
    return oracle.cover(checked(oracle, counts), points, budget);
}

void bind_class(nb::module_& module) {
    nb::class_<Oracle>(module, "Oracle")
        .def(nb::init<const ProblemData&, BinType, std::string_view>(), "data"_a, "bin_type"_a,
             "search"_a = "auto", nb::keep_alive<1, 2>())
        .def(
            "decide",
            [](Oracle& oracle, const Counts& counts, Limit& limit, Work work) {
                Budget budget(limit, work);
                return oracle.decide(checked(oracle, counts), budget);
            },
            "counts"_a, "limit"_a, "work"_a, WithoutGil())
        .def(
            "relaxed",
            [](Oracle& oracle, const Counts& counts, Limit& limit, Work work) {
                Budget budget(limit, work);
                return oracle.relaxed(checked(oracle, counts), budget);
            },
            "counts"_a, "limit"_a, "work"_a, WithoutGil())
        .def(
            "screen",
            [](Oracle& oracle, const Counts& counts) {
                constexpr Work kEndless = std::numeric_limits<Work>::max();
                Limit endless(1e18, kEndless);
                Budget budget(endless, kEndless);
                return oracle.screen(checked(oracle, counts), budget);
            },
            "counts"_a)
        .def("places", places, "counts"_a, "limit"_a,
             "The room, and for each orientation its item, its size, and its starts on each axis.")
        .def("cover", cover, "counts"_a, "axes"_a, "weights"_a, "limit"_a, "work"_a, WithoutGil())
        .def("remember", &Oracle::remember, "load"_a);
}

}  // namespace

void bind_oracle(nb::module_& module) {
    nb::enum_<Verdict>(module, "Verdict")
        .value("fits", Verdict::fits)
        .value("refuted", Verdict::refuted)
        .value("excluded", Verdict::excluded)
        .value("unknown", Verdict::unknown);
    bind_class(module);
    module.def("search_names", search_names);
    module.def("settle", answer, "bin"_a, "kinds"_a, "pattern"_a, "search"_a, "limit"_a, "work"_a,
               WithoutGil(),
               "Kinds are (orientations, count, floor only), largest first. Returns the verdict,\n"
               "and (kind, lowest corner, size) for each box if they fit.");
}

}  // namespace bnp
