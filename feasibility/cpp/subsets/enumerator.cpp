#include "subsets/enumerator.hpp"

#include "subsets/search.hpp"

namespace bnp {
namespace {

constexpr std::size_t kMostRows = 96;
constexpr int kFewTypes = 8;
constexpr int kMostTypesWithPairs = 4096;
constexpr Work kPairWork = 10'000;

}  // namespace

Enumerator::Enumerator(const Cargo& cargo, const Hold& hold, Oracle& oracle)
    : cargo_(cargo), hold_(hold), oracle_(oracle), cuts_(cargo.types()), pairs_(cargo.types()) {
    for (const Row& row : standard_rows(cargo, hold)) add_row(row);
    Counts everything;
    for (int type = 0; type < cargo.types(); ++type) {
        if (!hold.admits[type]) continue;
        everything.emplace_back(type, cargo.items[type].quantity);
        if (cargo.types() <= kFewTypes && cargo.items[type].quantity > 1) {
            add_row(tightest_scale(cargo, hold, {{type, 1}}));
        }
    }
    add_row(tightest_scale(cargo, hold, everything));
}

void Enumerator::add_row(const Row& row) {
    if (std::ranges::find(rows_, row) != rows_.end()) return;
    if (rows_.size() == kMostRows) rows_.erase(rows_.begin() + kMostRows / 4);
    rows_.push_back(row);
}

void Enumerator::add_cut(const Counts& counts) {
    for (const auto& [type, count] : counts) cuts_[type].push_back(counts);
}

bool Enumerator::conflict(int first, int second, Budget& budget) {
    if (cargo_.types() > kMostTypesWithPairs) return false;
    if (pairs_[first].empty()) pairs_[first].assign(cargo_.types(), Verdict::unknown);
    Verdict& known = pairs_[first][second];
    if (known == Verdict::unknown) {
        Budget share(budget, kPairWork);
        known =
            oracle_.relaxed({{std::min(first, second), 1}, {std::max(first, second), 1}}, share);
    }
    return known == Verdict::refuted;
}

Enumerated Enumerator::search(const Prices& prices, Budget& budget, std::optional<Work> patience,
                              Work care) {
    Search search(*this, prices, care, budget.limit());
    return search.run(budget, patience);
}

}  // namespace bnp
