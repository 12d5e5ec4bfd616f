#include "ruin/rebuilder.hpp"
#include <tuple>

#include <cmath>
#include <stdexcept>
#include <string>

#include "ruin/tune.hpp"
#include "rules/finish.hpp"

namespace bnp {
namespace {

std::vector<int> quantities(const Cargo& cargo) {
    std::vector<int> quantities;
    for (const ItemType& type : cargo.items) quantities.push_back(type.quantity);
    return quantities;
}

// By volume or by weight, whichever fills the largest bin sooner.
double bulk(const ItemType& type, const Hold& largest) {
    double share = rough_volume(type.orientations[0]) / std::max(1.0, rough_volume(largest.size));
    if (largest.max_weight > 0) {
        share = std::max(share, static_cast<double>(type.weight) / *largest.max_weight);
    }
    return std::max(share, 1.0 / std::max(1, largest.max_items));
}

}  // namespace

Rebuilder::Rebuilder(const Cargo& cargo, std::vector<Hold> holds, std::vector<double> costs,
                     std::vector<int> stock, std::uint64_t seed)
    : cargo_(cargo),
      holds_(std::move(holds)),
      bench_(cargo, seed),
      layout_(bench_, holds_, std::move(costs), std::move(stock)),
      harvest_(cargo.types()) {
    for (int k = 0; k < 32; ++k) if (auto* v = getenv(("T" + std::to_string(k)).c_str())) T[k] = atof(v);
    const auto room = [](const Hold& hold) { return rough_volume(hold.size); };
    const Hold& largest = *std::ranges::max_element(holds_, {}, room);
    for (const ItemType& type : cargo.items) {
        bulks_.push_back(bulk(type, largest));
        if (type.group < 0) continue;
        if (type.group >= std::ssize(groups_)) groups_.resize(type.group + 1);
        groups_[type.group].volume += rough_volume(type.orientations[0]) * type.quantity;
        groups_[type.group].weight += Wide{type.weight} * type.quantity;
    }
    for (int type = 0; type < std::ssize(holds_); ++type) {
        appeal_.push_back(room(holds_[type]) / std::max(layout_.price(type), 1e-9));
    }
}

const Hold& Rebuilder::hold_of(const Load& load) const {
    const auto hold = std::ranges::find(holds_, load.bin, &Hold::index);
    if (hold == holds_.end()) throw std::invalid_argument("a load is in none of the holds");
    return *hold;
}

// The margin is above the rounding of a sum of costs, so an equal total never passes for less.
bool Rebuilder::affordable(double cost) const { return cost < best_cost_ * (1 - 1e-13); }

void Rebuilder::start(const std::vector<Load>& loads) {
    std::vector<int> missing = quantities(cargo_);
    std::vector<Load> kept;
    double cost = 0;
    double volume = 0;
    for (const Load& given : loads) {
        const Hold& hold = hold_of(given);
        const auto surplus = [&](const auto& row) { return row.second > missing.at(row.first); };
        const bool fits = std::ranges::none_of(given.counts(), surplus);
        Load load = fits ? given : trim(cargo_, hold, given, missing);
        if (load.placed.empty()) continue;
        for (const auto& [item, box] : load.placed) {
            --missing[item];
            volume += rough_volume(box.size());
        }
        cost += layout_.price(static_cast<int>(&hold - holds_.data()));
        kept.push_back(std::move(load));
    }
    const bool complete = std::ranges::all_of(missing, [](int count) { return count == 0; });
    if (complete ? !affordable(cost) : std::isfinite(best_cost_)) return;
    if (complete) best_cost_ = cost;
    best_ = std::move(kept);
    best_volume_ = volume;
    restoring_ = true;
    restored_bins_ = restored_units_ = 0;
}

// Sets the layout to the best plan. A long job for full bins, so it can be resumed.
bool Rebuilder::restore(Budget& budget) {
    if (restored_bins_ == 0 && restored_units_ == 0) {
        for (int slot = layout_.slots(); slot-- > 0;) layout_.clear(slot, removed_);
        layout_.commit();
    }
    for (; restored_bins_ < best_.size(); ++restored_bins_, restored_units_ = 0) {
        const Load& load = best_[restored_bins_];
        if (restored_units_ == 0) layout_.open(static_cast<int>(&hold_of(load) - holds_.data()));
        while (restored_units_ < load.placed.size()) {
            const auto& [item, box] = load.placed[restored_units_++];
            layout_.add(layout_.changed()[0], item, box);
            if (!budget.spend(std::exchange(bench_.work, 0))) return false;
        }
        layout_.commit();
    }
    std::vector<int> missing = quantities(cargo_);
    for (const Load& load : best_) {
        for (const Placed& unit : load.placed) --missing[unit.item];
    }
    pool_.clear();
    for (int item = 0; item < cargo_.types(); ++item) pool_.insert(pool_.end(), missing[item], item);
    restoring_ = false;
    shed_bins();
    return true;
}

// Takes aim at a lower cost: empties the bins that carry least for their price into the pool.
void Rebuilder::shed_bins() {
    while (!affordable(layout_.cost())) {
        int weakest = -1;
        double least = std::numeric_limits<double>::infinity();
        for (int slot = 0; slot < layout_.slots(); ++slot) {
            const double price = layout_.price(layout_.type(slot));
            if (!layout_.used(slot) || price == 0) continue;
            double carried = 0;
            for (const Placed& unit : layout_.bin(slot).placed()) carried += bulks_[unit.item];
            if (carried / price < least) std::tie(least, weakest) = std::pair(carried / price, slot);
        }
        if (weakest < 0) break;
        layout_.clear(weakest, pool_);
    }
    layout_.commit();
    if (T[3] > 0 || weights_.empty()) weights_ = bulks_;
    pool_tried_ = false;
    moves_at_aim_ = moves_;
    least_pool_ = 9;
}

std::optional<std::vector<Load>> Rebuilder::run(Budget& budget) {
    while (best_cost_ > 0 && budget.spend(1)) {
        if (restoring_ && !restore(budget)) break;
        if (!pool_.empty()) move(budget);
        if (!pool_.empty()) continue;
        std::vector<Load> plan = snapshot();
        budget.spend(30 * static_cast<Work>(cargo_.types()));
        const auto valid = [&](Load& load) { return finish(cargo_, hold_of(load), load); };
        if (std::ranges::all_of(plan, valid)) {
            best_ = plan;
            best_cost_ = layout_.cost();
            shed_bins();
            return plan;
        }
        // Only a sum too long to be settled exactly can have failed.
        restoring_ = true;
        restored_bins_ = restored_units_ = 0;
    }
    return std::nullopt;
}

double Rebuilder::pool_weight() const {
    double weight = 0;
    for (const int item : pool_) weight += weights_[item];
    return weight;
}

void Rebuilder::move(Budget& budget) {
    ++moves_;
    removed_.clear();
    bench_.lean = bench_.random.uniform() < T[4] ? bench_.random.below(8) : 0;
    if (pool_tried_) ruin();
    const double before = pool_weight();
    const double slack = -T[5] * std::log(1 - bench_.random.uniform()) * before / pool_.size();
    bool keep = recreate(before * (1 + 1e-9) + slack, budget);
    if (keep && T[6] > 0 && pool_tried_) {
        double after = 0, gain = 0;
        for (const int item : left_out_) after += weights_[item];
        int k = 0;
        for (const int slot : layout_.changed()) {
            const double a = layout_.bin(slot).volume() / rough_volume(layout_.bin(slot).hold().size);
            const auto& old = layout_.before(k++);
            const double b = old.volume() / rough_volume(old.hold().size);
            gain += a * a - b * b;
        }
        if (after > before * (1 - 1e-9)) keep = gain >= T[7] * std::log(1 - bench_.random.uniform()) - 1e-9;
    }
    if (keep) {
        keep_move();
        pool_tried_ = pool_tried_ || !budget.exhausted();
    } else {
        layout_.roll_back();
    }
    age_pool();
    budget.spend(std::exchange(bench_.work, 0) + 20 + std::ssize(pool_));
}

void Rebuilder::offer(int slot) {
    const OpenBin& bin = layout_.bin(slot);
    double carried = 0;
    for (const Placed& unit : bin.placed()) carried += bulks_[unit.item];
    const double price = std::max(layout_.price(layout_.type(slot)), 1e-9);
    harvest_.offer(bin.hold().index, bin.placed(), carried / price);
    bench_.work += 4 + std::ssize(bin.placed()) / 2;
}

void Rebuilder::keep_move() {
    for (const int slot : layout_.changed()) offer(slot);
    layout_.commit();
    std::swap(pool_, left_out_);
    double pool = 0;
    for (const int item : pool_) pool += bulks_[item];
    least_pool_ = std::min(least_pool_, pool);
    if (std::isfinite(best_cost_)) return;
    double volume = 0;
    for (int slot = 0; slot < layout_.slots(); ++slot) volume += layout_.bin(slot).volume();
    if (volume > best_volume_ * (1 + 1e-12)) {
        best_volume_ = volume;
        best_ = snapshot();
    }
}

void Rebuilder::age_pool() {
    const double rate = T[8] / std::pow(layout_.slots(), T[17]);
    for (const int item : pool_) weights_[item] += rate * (T[9] * bulks_[item] + (1 - T[9]) * weights_[item]);
    if (moves_ % 256 != 0) return;
    const double keep = std::exp(-256 * rate * T[10]);
    for (int item = 0; item < cargo_.types(); ++item) {
        weights_[item] = bulks_[item] + (weights_[item] - bulks_[item]) * keep;
    }
}

std::vector<Load> Rebuilder::snapshot() const {
    std::vector<Load> loads;
    for (int slot = 0; slot < layout_.slots(); ++slot) {
        const OpenBin& bin = layout_.bin(slot);
        if (layout_.used(slot)) loads.push_back({bin.hold().index, bin.placed()});
    }
    return loads;
}

std::vector<Load> Rebuilder::best() const {
    const std::vector<int> limits = quantities(cargo_);
    std::vector<Load> loads;
    for (const Load& load : best_) loads.push_back(trim(cargo_, hold_of(load), load, limits));
    std::erase_if(loads, [](const Load& load) { return load.placed.empty(); });
    return loads;
}

std::vector<Load> Rebuilder::harvest(int most) {
    const std::vector<int> limits = quantities(cargo_);
    std::vector<Load> loads = harvest_.take(most);
    for (Load& load : loads) {
        const Hold& hold = hold_of(load);
        const std::size_t units = load.placed.size();
        if (!groups_.empty()) load = trim(cargo_, hold, load, limits);
        if (load.placed.size() < units || !finish(cargo_, hold, load)) load.placed.clear();
    }
    std::erase_if(loads, [](const Load& load) { return load.placed.empty(); });
    return loads;
}

}  // namespace bnp
