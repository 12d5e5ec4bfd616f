#include "beam/filler.hpp"

#include <cmath>
#include <stdexcept>

#include "beam/loader.hpp"
#include "beam/search.hpp"

namespace bnp {
namespace beam {
namespace {

constexpr Work kWorkPerSecond = 100'000'000;
constexpr int kMostBlocks = 10'000;
constexpr int kWidest = 1 << 14;

Work work_in_reach(const Budget& budget, int threads) {
    const double by_clock = budget.limit().seconds_left() * kWorkPerSecond * threads;
    const auto left = static_cast<double>(std::min<Work>(budget.left(), Work{1} << 60));
    return static_cast<Work>(std::max(0.0, std::min(left, by_clock)));
}

Style usual_style(const Stock& stock) {
    const bool from_below = stock.cargo.stacking || stock.floor_only;
    return {.both_ends = {true, true, !from_below}};
}

Style random_style(const Stock& stock, Random& random) {
    Style style = usual_style(stock);
    for (int axis = 0; axis < 3; ++axis) {
        if (random.below(4) == 0) style.both_ends[axis] = false;
    }
    if (random.below(2) == 0) style.pull[random.below(3)] = 100;
    style.thrift = 4 * random.uniform();
    style.noise = 0.3 * random.uniform();
    return style;
}

// The first load is owed whatever the budget, and is cut short only when the solve is over.
void fill_greedily(const Stock& stock, Random& random, Pool& pool, Budget& budget) {
    constexpr int kPatience = 48;
    constexpr Work kGrace = 2'000'000;
    const Blocks blocks(stock, 0, budget);
    Style style = usual_style(stock);
    if (stock.cargo.pattern == Pattern::robot) style.both_ends = {};
    const Catalogue catalogue(stock, blocks, style, random, budget);
    Loader loader(catalogue, kPatience);
    State state = loader.empty_bin();
    Limit endless(1e18, std::numeric_limits<Work>::max());
    for (bool done = false; !done && (state.whole.moves == 0 || !budget.limit().expired());) {
        Budget grace(endless, kGrace);
        done = loader.complete(state, grace);
        budget.spend(grace.spent());
    }
    pool.offer(state, blocks);
}

void widen(const Stock& stock, Random& random, int threads, Pool& pool, Budget& budget) {
    const Work work = work_in_reach(budget, threads);
    const int most = static_cast<int>(std::clamp<Work>(work / 1000, 200, kMostBlocks));
    Blocks blocks(stock, most, budget);
    {
        Budget share(budget, work / 10);
        blocks.add_compounds(most, stock.size() > 25 ? 0.98 : 1.0, random, share);
    }
    Style style = usual_style(stock);
    style.noise = 0.01;
    int exhausted = 0;
    for (int width = 2; exhausted < 8 && !budget.exhausted() && !pool.unbeatable();) {
        const Catalogue catalogue(stock, blocks, style, random, budget);
        const Work before = budget.spent();
        const Round round = search(catalogue, width, threads, pool, budget);
        const auto cost = static_cast<double>(budget.spent() - before + 1);
        if (round.exhaustive || round.widest || width == kWidest) {
            exhausted += round.exhaustive ? 1 : 0;
            style = random_style(stock, random);
            continue;
        }
        const double affordable =
            std::sqrt(static_cast<double>(work_in_reach(budget, threads)) / cost);
        const double growth = affordable < 4.5 ? affordable : 2;
        width = std::clamp(static_cast<int>(width * growth), 2, kWidest);
        if (growth < 1.2) style = random_style(stock, random);
    }
}

}  // namespace
}  // namespace beam

std::vector<Load> Filler::fill(const std::vector<double>& values, const std::vector<int>& limits,
                               Budget& budget, std::uint64_t seed, int keep, int threads) const {
    if (values.size() != cargo_.items.size() || limits.size() != cargo_.items.size()) {
        throw std::invalid_argument("values and limits need one entry for each item type");
    }
    if (keep < 1 || threads < 1) throw std::invalid_argument("keep and threads must be positive");
    if (!std::ranges::all_of(values, [](double value) { return std::isfinite(value); })) {
        throw std::invalid_argument("values must be finite");
    }
    Random random(seed);
    const Work work = beam::work_in_reach(budget, threads);
    const auto most_kinds = static_cast<int>(std::clamp<Work>(work / 2000, 200, 4000));
    const beam::Stock stock(cargo_, hold_, values, limits, most_kinds, random);
    budget.spend(100 + 2 * cargo_.types() + 30 * stock.size());
    if (stock.kinds.empty()) return {};
    beam::Pool pool(stock, keep);
    beam::fill_greedily(stock, random, pool, budget);
    if (!budget.exhausted() && !budget.limit().expired() && !pool.unbeatable()) {
        beam::widen(stock, random, threads, pool, budget);
    }
    return pool.loads(budget);
}

}  // namespace bnp
