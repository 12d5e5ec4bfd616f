#include "oracle/oracle.hpp"

#include "bounds/quick.hpp"
#include "bounds/scales.hpp"
#include "heuristics/greedy.hpp"
#include "oracle/front.hpp"
#include "oracle/patterns.hpp"
#include "oracle/plates.hpp"
#include "oracle/with_rules.hpp"
#include "rules/capacity.hpp"
#include "rules/finish.hpp"
#include "rules/order.hpp"

namespace bnp {
namespace {

// Larger multisets get the bounds alone. Building their loads is the fillers' job.
constexpr std::int64_t kMostSearched = 256;
constexpr Work kLargeWork = 100'000;
// Below this, a search is quicker than a look through the neighbours in the cache.
constexpr std::int64_t kFewestLookedUp = 8;
// A verdict that cost less is not worth its memory.
constexpr Work kLeastRemembered = 150;
constexpr Work kScreenWork = 4'000;
constexpr Work kFinishWork = 50;  // for each box
// What a verdict from elsewhere is taken to have cost.
constexpr Work kGivenWork = 1'000'000;

}  // namespace

// A multiset as a question, largest type first.
struct Oracle::Asked {
    OppInstance opp;
    std::vector<int> items;  // by kind
    // The question is about the part of the bin that obstacles leave, and boxes with their
    // clearance.
    Size origin{};
    Coord gap = 0;

    std::vector<Placed> placed(const Packing& packing) const {
        std::vector<Placed> units(packing.kind.size());
        for (std::size_t box = 0; box < units.size(); ++box) {
            const Coord* low = &packing.low[3 * box];
            const Coord* size = &packing.size[3 * box];
            units[box] = {items[packing.kind[box]],
                          Box::at({origin[0] + low[0], origin[1] + low[1], origin[2] + low[2]},
                                  spaced(Size{size[0], size[1], size[2]}, -gap))};
        }
        return units;
    }

    void add_to(Packing& packing, const Placed& unit) const {
        const auto kind = static_cast<int>(std::ranges::find(items, unit.item) - items.begin());
        const Size& low = unit.box.low;
        packing.add(kind, Size{low[0] - origin[0], low[1] - origin[1], low[2] - origin[2]},
                    spaced(unit.box.size(), gap));
    }
};

Oracle::Oracle(const ProblemData& data, BinType bin_type, std::string_view search)
    : data_(data),
      bin_type_(std::move(bin_type)),
      only_(method_named(search)),
      restrictions_(floor_restrictions(data, bin_type_)) {}

Oracle::Asked Oracle::ask(const Counts& counts) const {
    Asked asked;
    OppInstance& opp = asked.opp;
    asked.origin = bin_type_.usable.low;
    asked.gap = data_.clearance;
    const Size room = spaced(bin_type_.usable.size(), asked.gap);
    opp.bin.assign(room.begin(), room.end());
    opp.kinds.reserve(counts.size());
    opp.turned.reserve(3 * counts.size());
    asked.items.resize(counts.size());
    for (int row = 0; row < std::ssize(counts); ++row) asked.items[row] = row;
    std::ranges::sort(asked.items, {}, [&](int row) {
        return std::pair{-rough_volume(data_.items[counts[row].first].orientations[0]), row};
    });
    for (int& entry : asked.items) {
        const auto [item, count] = counts[entry];
        opp.add_kind(count, restrictions_[item].grounded);
        for (const Size& size : data_.items[item].orientations) {
            if (bin_type_.lets_in(size)) opp.add_orientation(spaced(size, asked.gap));
        }
        entry = item;
    }
    return asked;
}

bool Oracle::breaks_limits(const Counts& counts) const {
    Wide room = volume(bin_type_.size);
    for (const auto& [item, count] : counts) {
        room -= volume(data_.items[item].orientations[0]) * count;
        if (room < 0) return true;
    }
    return !within_capacity(data_, bin_type_, counts);
}

// The bases of the grounded items must fit side by side, and so must those of the uncovered ones.
bool Oracle::overfills_floor(const Asked& asked, Budget& budget) const {
    for (const auto role : {&FloorRestriction::grounded, &FloorRestriction::uncovered}) {
        const auto plays = [&](int item) { return restrictions_[item].*role; };
        if (std::ranges::none_of(asked.items, plays)) continue;
        OppInstance bases{{asked.opp.bin[0], asked.opp.bin[1]}, {}, {}};
        for (int kind = 0; kind < asked.opp.kind_count(); ++kind) {
            if (!plays(asked.items[kind])) continue;
            bases.add_kind(asked.opp.kinds[kind].count);
            for (int orientation = 0; orientation < asked.opp.kinds[kind].orientations;
                 ++orientation) {
                bases.add_orientation(asked.opp.sides(kind, orientation).first(2));
            }
        }
        if (crowded(bases, budget)) return true;
        Packing packing;
        const Verdict verdict = bases.boxes() > kMostSearched
                                    ? Verdict::unknown
                                    : settle(bases, Pattern::general, nullptr, 0, budget, packing);
        if (verdict == Verdict::refuted) return true;
    }
    return false;
}

bool Oracle::screen(const Counts& counts, Budget& budget) const {
    if (breaks_limits(counts)) return true;
    const Verdict known = cache_.recall(counts).relaxed.verdict;
    if (known != Verdict::unknown) return known == Verdict::refuted;
    Budget share(budget, kScreenWork);
    const Asked asked = ask(counts);
    if (crowded(asked.opp, share) || overfills_floor(asked, share)) return true;
    if (too_many_plates(asked.opp, share)) return true;
    return asked.opp.boxes() >= kFewestLookedUp && cache_.has_refuted_subset(counts);
}

Verdict Oracle::search(const Counts& counts, const Asked& asked, Work tried, Budget& budget,
                       Packing& packing) const {
    const OppInstance& opp = asked.opp;
    if (crowded(opp, budget)) return Verdict::refuted;
    if (Budget share(budget, budget.left() / 4); overfills_floor(asked, share))
        return Verdict::refuted;
    // It soon ends if the plates have room, and no other search can refute so many.
    if (Budget share(budget, budget.left() / 4 * 3); too_many_plates(opp, share))
        return Verdict::refuted;
    if (opp.boxes() > kMostSearched) {
        Budget share(budget, kLargeWork);
        return search_scales(opp, share, packing);
    }
    if (opp.boxes() >= kFewestLookedUp) {
        budget.spend(100);
        if (cache_.has_refuted_subset(counts)) return Verdict::refuted;

        for (const Placed& unit : cache_.nearest_packing(counts)) asked.add_to(packing, unit);
        if (packing.boxes() > 0 && complete(opp, budget, packing) < 0 &&
            obeys(data_.pattern, packing, budget)) {
            return Verdict::fits;
        }
        packing.clear();
    }
    return settle(opp, data_.pattern, only_, tried, budget, packing);
}

Verdict Oracle::relax(const Counts& counts, Budget& budget, std::vector<Placed>* placed) {
    const Work granted = budget.left();
    const Work start = budget.spent();
    budget.spend(10 + 2 * std::ssize(counts));
    if (counts.empty()) return Verdict::fits;
    if (breaks_limits(counts)) return Verdict::refuted;
    const Finding known = cache_.recall(counts, placed).relaxed;
    if (known.verdict != Verdict::unknown) return known.verdict;
    if (granted <= known.work) return Verdict::unknown;
    const Asked asked = ask(counts);
    Packing packing;
    packing.reserve(std::min(asked.opp.boxes(), kMostSearched), 3);
    const Verdict verdict = search(counts, asked, known.work, budget, packing);
    const Work spent = budget.spent() - start;
    if (spent < kLeastRemembered && placed == nullptr) return verdict;
    if (verdict != Verdict::fits) packing.clear();
    std::vector<Placed> units = asked.placed(packing);
    const bool in_vain = verdict == Verdict::unknown && !budget.limit().expired();
    if (spent >= kLeastRemembered) {
        cache_.note(counts, {{verdict, in_vain ? granted : spent}, {}}, units);
    }
    if (placed != nullptr) *placed = std::move(units);
    return verdict;
}

Verdict Oracle::relaxed(const Counts& counts, Budget& budget) {
    return relax(counts, budget, nullptr);
}

// `load` comes with a packing that solves the relaxation, if one is known.
Verdict Oracle::with_rules(const Counts& counts, Budget& budget, Load& load) {
    const Work granted = budget.left();
    const Work start = budget.spent();
    const Finding known = cache_.recall(counts).ruled;
    if (known.verdict == Verdict::excluded) return Verdict::excluded;
    std::int64_t units = 0;
    for (const auto& row : counts) units += row.second;
    if (granted <= known.work || units > kMostSearched) return Verdict::unknown;
    settle(load.placed, kUp);
    Verdict verdict = Verdict::fits;
    if (load.placed.empty() || !finish(data_, bin_type_, load)) {
        load.placed.clear();
        verdict = pack_with_rules(data_, bin_type_, counts, budget, load);
    }
    if (verdict == Verdict::fits) {
        const Finding fits{verdict, budget.spent() - start};
        cache_.note(counts, {fits, fits}, load.placed);
    } else if (verdict == Verdict::excluded || !budget.limit().expired()) {
        cache_.note(counts, {{}, {verdict, granted}});
    }
    return verdict;
}

std::pair<Verdict, std::optional<Load>> Oracle::decide(const Counts& counts, Budget& budget) {
    Load load{bin_type_.index, {}};
    Verdict verdict = Verdict::unknown;
    {
        Budget share(budget, data_.traits.in_relaxation ? budget.left() : budget.left() / 2);
        verdict = relax(counts, share, &load.placed);
    }
    budget.spend(kFinishWork * std::ssize(load.placed));
    // What is hard to pack without the rules is seldom packed with them.
    const bool is_hard = verdict == Verdict::unknown;
    if (verdict == Verdict::fits && !finish(data_, bin_type_, load)) verdict = Verdict::unknown;
    if (verdict == Verdict::unknown && !data_.traits.in_relaxation) {
        Budget share(budget, budget.left() / (is_hard ? 8 : 1));
        verdict = with_rules(counts, share, load);
    }
    if (verdict != Verdict::fits) return {verdict, std::nullopt};
    return {verdict, std::move(load)};
}

std::optional<std::pair<Size, std::vector<Places>>> Oracle::places(const Counts& counts,
                                                                   Budget& budget) const {
    const Asked asked = ask(counts);
    std::optional<std::vector<Places>> found = places_of(asked.opp, budget);
    if (!found) return std::nullopt;
    for (Places& places : *found) places.kind = asked.items[places.kind];
    return std::pair{spaced(bin_type_.usable.size(), asked.gap), std::move(*found)};
}

Verdict Oracle::cover(const Counts& counts, const WeightedPoints& points, Budget& budget) {
    if (breaks_limits(counts)) return Verdict::refuted;
    const Asked asked = ask(counts);
    Packing packing;
    const Verdict verdict = search_points(asked.opp, points, budget, packing);
    const bool may_not_count = verdict == Verdict::fits &&
                               (asked.opp.has_floor() || !obeys(data_.pattern, packing, budget));
    if (verdict == Verdict::unknown || may_not_count) return Verdict::unknown;
    cache_.note(counts, {{verdict, kGivenWork}, {}}, asked.placed(packing));
    return verdict;
}

void Oracle::remember(const Load& load) {
    if (std::ssize(load.placed) > kMostSearched) return;
    const Finding fits{Verdict::fits, kGivenWork};
    cache_.note(load.counts(), {fits, fits}, load.placed);
}

}  // namespace bnp
