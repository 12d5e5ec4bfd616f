#include "oracle/portfolio.hpp"

#include <stdexcept>
#include <string>

#include "bounds/bars.hpp"
#include "bounds/quick.hpp"
#include "bounds/scales.hpp"
#include "exact/guillotine/guillotine.hpp"
#include "exact/onebin.hpp"
#include "exact/perfect_fill/tiling.hpp"
#include "exact/searches.hpp"
#include "heuristics/greedy.hpp"
#include "oracle/plates.hpp"

namespace bnp {
namespace {

Verdict search_bounds(const OppInstance& opp, Budget& budget, Packing& packing) {
    return crowded(opp, budget) ? Verdict::refuted : search_scales(opp, budget, packing);
}

constexpr Method kBounds{"bounds", search_bounds, Pattern::general};
constexpr Method kBars{"bars", search_bars, Pattern::general};
constexpr Method kPlates{"plates", search_plates, Pattern::general};
constexpr Method kGreedy{"greedy", search_greedy, Pattern::general};
constexpr Method kRelations{"relations", search_relations, Pattern::general};
constexpr Method kCdcl{"learning", search_cdcl, Pattern::general};
constexpr Method kOrientations{"turns", search_orientations, Pattern::general};
constexpr Method kSweep{"sweep", search_sweep, Pattern::general};
constexpr Method kLargest{"largest", search_largest, Pattern::general};
constexpr Method kClasses{"classes", search_classes, Pattern::general};
constexpr Method kTiling{"tiling", tile_general, Pattern::general};
constexpr Method kCorners{"corners", onebin, Pattern::robot};
constexpr Method kRobot{"robot_relations", search_robot_relations, Pattern::robot};
constexpr Method kTrees{"trees", guillotine_trees, Pattern::guillotine};
constexpr Method kBlocks{"blocks", guillotine_blocks, Pattern::guillotine};
constexpr Method kCutRelations{"guillotine_relations", guillotine_relations, Pattern::guillotine};
constexpr Method kCutTiling{"guillotine_tiling", tile_guillotine, Pattern::guillotine};

constexpr std::array kMethods{kBounds, kBars,    kGreedy,       kRelations, kCdcl,    kOrientations,
                              kSweep,  kLargest, kClasses,      kTiling,    kCorners, kRobot,
                              kTrees,  kBlocks,  kCutRelations, kCutTiling, kPlates};

constexpr int kFewKinds = 5;
constexpr int kMostForRelations = 10;

// Whether it pays to enumerate orientations: copies of a kind can turn in far fewer ways than
// unlike boxes can.
bool turns_in_few_ways(const OppInstance& opp) {
    double ways = 1;
    for (const BoxKind& kind : opp.kinds) {
        for (int orientation = 1; orientation < kind.orientations; ++orientation)
            ways *= 1 + 1.0 * kind.count / orientation;
    }
    return opp.may_rotate() && ways < 1e10;
}

const Method& strongest_for(const OppInstance& opp) {
    if (opp.axes() == 2 && !opp.has_floor()) return kSweep;
    return turns_in_few_ways(opp) ? kOrientations : kCdcl;
}

}  // namespace

Verdict search_strongest(const OppInstance& opp, Budget& budget, Packing& packing) {
    return strongest_for(opp).search(opp, budget, packing);
}

std::span<const Method> methods() { return kMethods; }

const Method* method_named(std::string_view name) {
    if (name == "auto") return nullptr;
    const auto found = std::ranges::find(kMethods, name, &Method::name);
    if (found == kMethods.end())
        throw std::invalid_argument(std::string(name).append(" is no search"));
    return &*found;
}

const Method& bounds_method() { return kBounds; }

const Method& opening_for(Pattern pattern) {
    return pattern == Pattern::guillotine ? kTrees : kRelations;
}

std::vector<BudgetShare> plan_for(const OppInstance& opp, Pattern pattern) {
    const Method& strongest = strongest_for(opp);
    const bool few_kinds = opp.kind_count() <= kFewKinds;
    if (pattern == Pattern::guillotine) {
        // Of the questions that the opening leaves, `blocks` settles most where kinds are few.
        const Method& first = few_kinds ? kBlocks : kTrees;
        const Method& second = few_kinds ? kTrees : kBlocks;
        return {{&kCutTiling, 8},
                {&first, 8},
                {&kBars, 1},
                {&second, few_kinds ? 8 : 1},
                {&strongest, 3}};
    }
    // Unlike boxes can turn in too many ways to try them one by one, as relations need not.
    const bool unlike_turning = opp.may_rotate() && !few_kinds && opp.axes() > 2;
    std::vector<BudgetShare> plan{{&kTrees, 1},  {&kBars, 2},
                                  {&kGreedy, 1}, {&strongest, unlike_turning ? 6 : 16},
                                  {&kTiling, 4}, {&kLargest, 3}};
    if (&strongest != &kCdcl) plan.push_back({&kCdcl, unlike_turning ? 4 : 1});
    if (opp.may_rotate()) {
        const int weight = opp.boxes() <= kMostForRelations ? 60 : 10;
        plan.push_back({&kRelations, unlike_turning ? weight : 1});
    }
    if (pattern == Pattern::robot) plan.insert(plan.end(), {{&kRobot, 2}, {&kCorners, 1}});
    return plan;
}

}  // namespace bnp
