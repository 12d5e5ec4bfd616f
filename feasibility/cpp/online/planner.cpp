#include "online/planner.hpp"

#include <cmath>
#include "online/tune.hpp"

namespace bnp {
namespace {

#define kEffort T[12]
#define kFutures T[9]
#define kFutureUnits T[10]
constexpr int kMostRepeats = 24;

}  // namespace

// More than its volume for a large unit, which is the harder to place later.
double Planner::worth(int item) const {
    const double volume = rough_volume(yard_.cargo.items[item].orientations[0]);
    return std::pow(volume, T[6]);
}

std::optional<Step> Planner::place(std::vector<Bay>& bays, int item, float noise) {
    Spot spot;
    int chosen = -1;
    for (int bay = 0; bay < std::ssize(bays); ++bay) {
        if (bays[bay].improve(item, noise, spot)) chosen = bay;
    }
    if (chosen < 0) return std::nullopt;
    bays[chosen].add(item, spot.box);
    return Step{item, chosen, spot.box};
}

void Planner::copy(const std::vector<Bay>& from, std::vector<Bay>& to) {
    to = from;
    for (const Bay& bay : from) yard_.work += 20 + std::ssize(bay.placed());
}

// Follows the first `kept` steps of the best plan, and goes on greedily. Returns the plan's value.
double Planner::replan(const std::vector<Waiting>& window, std::size_t kept, float noise) {
    // Units that keep being passed over would in the end fill the whole view.
    for (const auto& [item, missed] : window) values_[item] = worth(item) * (1 + T[7] * missed);
    double value = 0;
    plan_.assign(best_.begin(), best_.begin() + static_cast<std::ptrdiff_t>(kept));
    for (const auto& [item, bay, box] : plan_) {
        trial_[bay].add(item, box);
        value += std::exchange(values_[item], 0);
    }
    order_.clear();
    for (const Waiting& unit : window) {
        const double factor = 1 + T[8] * noise * yard_.random.uniform();
        if (values_[unit.item] > 0) order_.emplace_back(values_[unit.item] * factor * factor, unit.item);
    }
    std::ranges::sort(order_, std::greater{});
    yard_.work += 10 * std::ssize(window);
    // A unit that found no support may find it on a later one.
    for (int pass = 0; pass < 2 && (pass == 0 || plan_.size() > kept); ++pass) {
        for (const auto& [priority, item] : order_) {
            if (!plan_.empty() && yard_.work > 2 * kEffort) return value;
            if (values_[item] == 0) continue;
            if (const auto step = place(trial_, item, noise)) {
                plan_.push_back(*step);
                value += std::exchange(values_[item], 0);
            }
        }
    }
    return value;
}

bool Planner::is_new() {
    std::uint64_t key = 0;
    for (const auto& [item, bay, box] : plan_) {
        std::uint64_t part = mix(item) + bay;
        for (const Size& corner : {box.low, box.high}) {
            for (const Coord coordinate : corner) part = mix(part + coordinate);
        }
        key += part;
    }
    if (std::ranges::find(seen_, key) != seen_.end()) return false;
    seen_.push_back(key);
    return true;
}

// The mean worth placed from streams of recent units. What follows a unit that does not fit counts
// for less, since the bin may be closed by then. All plans of one decision meet the same streams.
double Planner::prospects(const std::vector<int>& recent, std::uint64_t seed) {
    Random random(seed);
    double total = 0;
    for (int future = 0; future < kFutures; ++future) {
        copy(trial_, future_);
        double chance = 1;
        for (int unit = 0; unit < kFutureUnits; ++unit) {
            const double age = std::pow(random.uniform(), T[13]) * static_cast<double>(recent.size());
            const int item = recent.rbegin()[static_cast<int>(age)];
            if (place(future_, item, 0)) {
                total += chance * (T[14] > 0 ? std::pow(worth(item), T[14]) : 1);
            } else {
                chance *= T[11];
            }
        }
    }
    return total / kFutures;
}

std::optional<Step> Planner::next(const std::vector<Bay>& bays, const std::vector<Waiting>& window,
                                  const std::vector<int>& recent) {
    const std::uint64_t seed = yard_.random.next();
    values_.resize(yard_.cargo.items.size());
    seen_.clear();
    yard_.work = 0;
    double best_value = 0;
    double best_prospects = -1;
    for (int repeats = 0; repeats < kMostRepeats && (seen_.empty() || yard_.work < kEffort); ++repeats) {
        copy(bays, trial_);
        const int steps = static_cast<int>(best_.size());
        const int kept = seen_.empty() ? steps : yard_.random.below(steps) * yard_.random.below(2);
        const auto noise = static_cast<float>(seen_.empty() ? 0 : 3 * yard_.random.uniform());
        const double value = replan(window, kept, noise);
        if (plan_.empty()) return std::nullopt;
        if (!is_new()) continue;
        repeats = 0;
        if (plan_.size() == window.size()) {
            const double hope = recent.empty() ? 0 : prospects(recent, seed);
            if (hope > best_prospects * (1 + T[15])) best_ = plan_, best_prospects = hope;
            if (recent.empty()) break;
        } else if (best_prospects < 0 && value > best_value * (1 + 1e-9)) {
            best_ = plan_;
            best_value = value;
        }
    }
    const Step step = best_.front();
    best_.erase(best_.begin());
    return step;
}

}  // namespace bnp
