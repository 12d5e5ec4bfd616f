#include "beam/filler.hpp"

#include <cmath>
#include <stdexcept>

#include "beam/loader.hpp"
#include "beam/search.hpp"

namespace bnp {
namespace beam {
namespace {

constexpr double kWorkPerSecond = 1e8;
constexpr int kMostBlocks = 10'000;
constexpr int kWidest = 1 << 14;

// The work that a call can still do, by its budget and by the clock.
class Horizon {
  public:
    Horizon(const Budget& budget, int threads)
        : budget_(budget),
          threads_(threads),
          spent_(budget.spent()),
          start_(budget.limit().elapsed()) {}

    Work left() const {
        const double seconds = budget_.limit().elapsed() - start_;
        const double pace = seconds < 0.05
                                ? kWorkPerSecond * threads_
                                : static_cast<double>(budget_.spent() - spent_) / seconds;
        const auto left = static_cast<double>(std::min(budget_.left(), Work{1} << 60));
        return static_cast<Work>(
            std::max(0.0, std::min(left, budget_.limit().seconds_left() * pace)));
    }

  private:
    const Budget& budget_;
    int threads_;
    Work spent_;
    double start_;
};

Style usual_style(const Stock& stock) {
    const bool from_below = stock.cargo.stacking || stock.floor_only;
    return {.both_ends = {true, true, !from_below}, .noise = 0.02};
}

Style random_style(const Stock& stock, Random& random) {
    Style style = usual_style(stock);
    for (bool& both_ends : style.both_ends) both_ends = random.below(4) > 0 && both_ends;
    if (random.below(2) == 0) style.pull[random.below(3)] = 100;
    style.thrift = 3 * random.uniform();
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

// Few types combine well without gaps. Many do not, and need the compounds most.
Blocks make_blocks(const Stock& stock, Work work, Random& random, Budget& budget) {
    const auto most = static_cast<int>(std::clamp<Work>(work / 1500, 200, kMostBlocks));
    Blocks blocks(stock, most, budget);
    Budget share(budget, work / 8);
    blocks.add_compounds(most, stock.size() > 25 ? 0.98 : 1.0, random, share);
    return blocks;
}

// Doubles the width, but lets the last round that there is work for take all of it.
int next_width(int width, Work cost, Work left) {
    constexpr double kCostPower = 1.8;
    const double growth =
        std::pow(static_cast<double>(left) / static_cast<double>(cost + 1), 1 / kCostPower);
    return std::clamp(static_cast<int>(width * (growth < 4.5 ? growth : 2)), 2, kWidest);
}

// Rounds of growing width. One that brings nothing is tried again in another style, which stays
// if it does better.
void widen(const Stock& stock, const Horizon& horizon, Random& random, int threads, Pool& pool,
           Budget& budget) {
    constexpr int kStylesToExhaust = 8;
    constexpr int kTellingWidth = 8;
    const Blocks blocks = make_blocks(stock, horizon.left(), random, budget);
    Style style = usual_style(stock);
    bool trial = false;
    int exhausted = 0;
    for (int width = 2; exhausted < kStylesToExhaust && budget.spend(0) && !pool.unbeatable();) {
        const Work before = budget.spent();
        const double to_beat = pool.best_value() * (1 + 1e-12);
        const Catalogue catalogue(stock, blocks, trial ? random_style(stock, random) : style,
                                  random, budget);
        const Round round = search(catalogue, width, threads, pool, budget);
        const bool gained = pool.best_value() > to_beat;
        if (gained && width >= kTellingWidth) style = catalogue.style;
        exhausted += round.exhaustive ? 1 : 0;
        const int next = next_width(width, budget.spent() - before, horizon.left());
        trial = round.exhaustive || round.widest || next <= width ||
                (!gained && !trial && next == 2 * width);
        if (!trial || next < width) width = next;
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
    const beam::Horizon horizon(budget, threads);
    const auto most_kinds = static_cast<int>(std::clamp<Work>(horizon.left() / 2000, 200, 4000));
    const beam::Stock stock(cargo_, hold_, values, limits, most_kinds, random);
    budget.spend(500 + 4 * cargo_.types() + 50 * stock.size());
    if (stock.kinds.empty()) return {};
    beam::Pool pool(stock, keep);
    beam::fill_greedily(stock, random, pool, budget);
    if (!budget.exhausted() && !budget.limit().expired() && !pool.unbeatable()) {
        beam::widen(stock, horizon, random, threads, pool, budget);
    }
    return pool.loads(budget);
}

}  // namespace bnp
