#include "oracle/oracle.hpp"

#include "corners/stacked.hpp"
#include "oracle/bounds.hpp"
#include "oracle/front.hpp"
#include "oracle/greedy.hpp"
#include "oracle/patterns.hpp"
#include "oracle/scales.hpp"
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
    Question question;
    std::vector<int> items;  // by kind

    std::vector<Placed> placed(const Packing& packing) const {
        std::vector<Placed> units(packing.kind.size());
        for (std::size_t box = 0; box < units.size(); ++box) {
            const Coord* low = &packing.low[3 * box];
            const Coord* size = &packing.size[3 * box];
            units[box] = {items[packing.kind[box]],
                          Box::at({low[0], low[1], low[2]}, {size[0], size[1], size[2]})};
        }
        return units;
    }

    int kind_of(int item) const {
        return static_cast<int>(std::ranges::find(items, item) - items.begin());
    }
};

Oracle::Oracle(const Cargo& cargo, Hold hold, std::string_view search)
    : cargo_(cargo),
      hold_(std::move(hold)),
      only_(method_named(search)),
      footings_(footings_of(cargo, hold_)) {}

Oracle::Asked Oracle::ask(const Counts& counts) const {
    Asked asked;
    Question& question = asked.question;
    question.bin.assign(hold_.size.begin(), hold_.size.end());
    question.kinds.reserve(counts.size());
    question.turned.reserve(3 * counts.size());
    asked.items.resize(counts.size());
    for (int row = 0; row < std::ssize(counts); ++row) asked.items[row] = row;
    std::ranges::sort(asked.items, {}, [&](int row) {
        return std::pair{-rough_volume(cargo_.items[counts[row].first].orientations[0]), row};
    });
    for (int& entry : asked.items) {
        const auto [item, count] = counts[entry];
        question.add_kind(count, footings_[item].grounded);
        for (const Size& size : cargo_.items[item].orientations) question.add_turn(size);
        entry = item;
    }
    return asked;
}

bool Oracle::breaks_limits(const Counts& counts) const {
    std::int64_t units = 0;
    Wide weight = 0;
    Wide room = volume(hold_.size);
    Tags tags;
    for (const auto& [index, count] : counts) {
        if (!hold_.admits[index]) return true;
        const ItemType& item = cargo_.items[index];
        units += count;
        weight += Wide{item.weight} * count;
        room -= volume(item.orientations[0]) * count;
        if (room < 0) return true;
        // Shunning is mutual, so each pair of types is seen from the later one.
        if (count > 1) tags |= item.tags;
        if ((tags & item.shuns).any()) return true;
        tags |= item.tags;
    }
    return units > hold_.max_items || (hold_.max_weight && weight > *hold_.max_weight);
}

// The bases of the grounded items must fit side by side, and so must those of the uncovered ones.
bool Oracle::overfills_floor(const Asked& asked, Budget& budget) const {
    for (const auto role : {&Footing::grounded, &Footing::uncovered}) {
        const auto plays = [&](int item) { return footings_[item].*role; };
        if (std::ranges::none_of(asked.items, plays)) continue;
        Question bases{{hold_.size[0], hold_.size[1]}, {}, {}};
        for (int kind = 0; kind < asked.question.kind_count(); ++kind) {
            if (!plays(asked.items[kind])) continue;
            bases.add_kind(asked.question.kinds[kind].count);
            for (int turn = 0; turn < asked.question.kinds[kind].turns; ++turn) {
                bases.add_turn(asked.question.sides(kind, turn).first(2));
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
    const Verdict known = memory_.recall(counts).relaxed.verdict;
    if (known != Verdict::unknown) return known == Verdict::refuted;
    Budget share(budget, kScreenWork);
    const Asked asked = ask(counts);
    if (crowded(asked.question, share) || overfills_floor(asked, share)) return true;
    return asked.question.boxes() >= kFewestLookedUp && memory_.has_refuted_subset(counts);
}

Verdict Oracle::search(const Counts& counts, const Asked& asked, Work tried, Budget& budget,
                       Packing& packing) const {
    const Question& question = asked.question;
    if (crowded(question, budget)) return Verdict::refuted;
    if (Budget share(budget, budget.left() / 4); overfills_floor(asked, share))
        return Verdict::refuted;
    if (question.boxes() > kMostSearched) {
        Budget share(budget, kLargeWork);
        return search_scales(question, share, packing);
    }
    if (question.boxes() >= kFewestLookedUp) {
        budget.spend(100);
        if (memory_.has_refuted_subset(counts)) return Verdict::refuted;

        for (const auto& [item, box] : memory_.nearest_packing(counts)) {
            packing.add(asked.kind_of(item), box.low, box.size());
        }
        if (packing.boxes() > 0 && complete(question, budget, packing) < 0 &&
            obeys(cargo_.pattern, packing, budget)) {
            return Verdict::fits;
        }
        packing.clear();
    }
    return settle(question, cargo_.pattern, only_, tried, budget, packing);
}

Verdict Oracle::relax(const Counts& counts, Budget& budget, std::vector<Placed>* placed) {
    const Work granted = budget.left();
    const Work start = budget.spent();
    budget.spend(10 + 2 * std::ssize(counts));
    if (counts.empty()) return Verdict::fits;
    if (breaks_limits(counts)) return Verdict::refuted;
    const Finding known = memory_.recall(counts, placed).relaxed;
    if (known.verdict != Verdict::unknown) return known.verdict;
    if (granted <= known.work) return Verdict::unknown;
    const Asked asked = ask(counts);
    Packing packing;
    packing.reserve(std::min(asked.question.boxes(), kMostSearched), 3);
    const Verdict verdict = search(counts, asked, known.work, budget, packing);
    const Work spent = budget.spent() - start;
    if (spent < kLeastRemembered && placed == nullptr) return verdict;
    if (verdict != Verdict::fits) packing.clear();
    std::vector<Placed> units = asked.placed(packing);
    const bool in_vain = verdict == Verdict::unknown && !budget.limit().expired();
    if (spent >= kLeastRemembered) {
        memory_.note(counts, {{verdict, in_vain ? granted : spent}, {}}, units);
    }
    if (placed != nullptr) *placed = std::move(units);
    return verdict;
}

Verdict Oracle::relaxed(const Counts& counts, Budget& budget) {
    return relax(counts, budget, nullptr);
}

// `load` comes with a packing that ignores the stacking rules, if one is known.
Verdict Oracle::stack(const Counts& counts, Budget& budget, Load& load) {
    const Work granted = budget.left();
    const Work start = budget.spent();
    const Finding known = memory_.recall(counts).ruled;
    if (known.verdict == Verdict::excluded) return Verdict::excluded;
    std::int64_t units = 0;
    for (const auto& row : counts) units += row.second;
    if (granted <= known.work || units > kMostSearched) return Verdict::unknown;
    settle(load.placed, kUp);
    Verdict verdict = Verdict::fits;
    if (load.placed.empty() || !finish(cargo_, hold_, load)) {
        load.placed.clear();
        verdict = pack_stacked(cargo_, hold_, counts, budget, load);
    }
    if (verdict == Verdict::fits) {
        const Finding fits{verdict, budget.spent() - start};
        memory_.note(counts, {fits, fits}, load.placed);
    } else if (verdict == Verdict::excluded || !budget.limit().expired()) {
        memory_.note(counts, {{}, {verdict, granted}});
    }
    return verdict;
}

std::pair<Verdict, std::optional<Load>> Oracle::decide(const Counts& counts, Budget& budget) {
    Load load{hold_.index, {}};
    Verdict verdict = Verdict::unknown;
    {
        Budget share(budget, cargo_.stacking ? budget.left() / 2 : budget.left());
        verdict = relax(counts, share, &load.placed);
    }
    budget.spend(kFinishWork * std::ssize(load.placed));
    if (verdict == Verdict::fits && !finish(cargo_, hold_, load)) verdict = Verdict::unknown;
    if (verdict == Verdict::unknown && cargo_.stacking) verdict = stack(counts, budget, load);
    if (verdict != Verdict::fits) return {verdict, std::nullopt};
    return {verdict, std::move(load)};
}

void Oracle::remember(const Load& load) {
    if (std::ssize(load.placed) > kMostSearched) return;
    const Finding fits{Verdict::fits, kGivenWork};
    memory_.note(load.counts(), {fits, fits}, load.placed);
}

void Oracle::refute(const Counts& counts) {
    memory_.note(counts, {{Verdict::refuted, kGivenWork}, {}});
}

}  // namespace bnp
