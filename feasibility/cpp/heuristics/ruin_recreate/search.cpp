#include "heuristics/ruin_recreate/search.hpp"

#include <cmath>
#include <stdexcept>
#include <tuple>

#include "rules/finish.hpp"

namespace bnp {
namespace {

// Keeps the ratios to the price of a free bin finite.
constexpr double kLeastPrice = 1e-9;
constexpr int kMovesPerFading = 256;
constexpr double kFading = 0.005;  // as a share of the rate at which weights grow
constexpr int kTuningMovesPerUnit = 100;

std::vector<int> quantities(const ProblemData& data) {
    std::vector<int> quantities;
    for (const ItemType& type : data.items) quantities.push_back(type.quantity);
    return quantities;
}

// By volume or by a resource, whichever fills the largest bin soonest.
double bulk(const ItemType& type, const BinType& largest) {
    double share = rough_volume(type.orientations[0]) / std::max(1.0, rough_volume(largest.size));
    for (std::size_t resource = 0; resource < type.uses.size(); ++resource) {
        share = std::max(share, share_of_capacity(largest, resource, type.uses[resource]));
    }
    return share;
}

}  // namespace

RuinAndRecreate::RuinAndRecreate(const ProblemData& data, std::vector<BinType> bin_types,
                                 std::vector<double> costs, std::vector<int> stock,
                                 std::uint64_t seed)
    : data_(data),
      bin_types_(std::move(bin_types)),
      workspace_(data, seed),
      layout_(workspace_, bin_types_, std::move(costs), std::move(stock)),
      collector_(data.types()) {
    const auto room = [](const BinType& bin_type) { return rough_volume(bin_type.size); };
    const BinType& largest = *std::ranges::max_element(bin_types_, {}, room);
    for (const ItemType& type : data.items) {
        units_ += type.quantity;
        bulks_.push_back(bulk(type, largest));
        if (type.group < 0) continue;
        if (type.group >= std::ssize(groups_)) groups_.resize(type.group + 1);
        groups_[type.group].volume += rough_volume(type.orientations[0]) * type.quantity;
        add_uses(groups_[type.group].uses, type, type.quantity);
    }
    for (int type = 0; type < std::ssize(bin_types_); ++type) {
        const double bargain = room(bin_types_[type]) / std::max(layout_.price(type), kLeastPrice);
        appeal_.push_back(bargain * bargain);
    }
}

const BinType& RuinAndRecreate::bin_type_of(const Load& load) const {
    const auto bin_type = std::ranges::find(bin_types_, load.bin, &BinType::index);
    if (bin_type == bin_types_.end())
        throw std::invalid_argument("a load is in none of the bin types");
    return *bin_type;
}

// The margin is above the rounding of a sum of costs, so an equal total never passes for less.
bool RuinAndRecreate::affordable(double cost) const { return cost < best_cost_ * (1 - 1e-13); }

void RuinAndRecreate::start(const std::vector<Load>& loads) {
    std::vector<int> missing = quantities(data_);
    std::vector<Load> kept;
    double cost = 0;
    double volume = 0;
    for (const Load& given : loads) {
        const BinType& bin_type = bin_type_of(given);
        const auto surplus = [&](const auto& row) { return row.second > missing.at(row.first); };
        const bool fits = std::ranges::none_of(given.counts(), surplus);
        Load load = fits ? given : trim(data_, bin_type, given, missing);
        if (load.placed.empty()) continue;
        for (const auto& [item, box] : load.placed) {
            --missing[item];
            volume += rough_volume(box.size());
        }
        cost += layout_.price(static_cast<int>(&bin_type - bin_types_.data()));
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
bool RuinAndRecreate::restore(Budget& budget) {
    if (restored_bins_ == 0 && restored_units_ == 0) {
        for (int slot = layout_.slots(); slot-- > 0;) layout_.clear(slot, removed_);
        layout_.commit();
    }
    for (; restored_bins_ < best_.size(); ++restored_bins_, restored_units_ = 0) {
        const Load& load = best_[restored_bins_];
        if (restored_units_ == 0)
            layout_.open(static_cast<int>(&bin_type_of(load) - bin_types_.data()));
        while (restored_units_ < load.placed.size()) {
            const auto& [item, box] = load.placed[restored_units_++];
            layout_.add(layout_.changed()[0], item, box);
            if (!budget.spend(std::exchange(workspace_.work, 0))) return false;
        }
        layout_.commit();
    }
    std::vector<int> missing = quantities(data_);
    for (const Load& load : best_) {
        for (const Placed& unit : load.placed) --missing[unit.item];
    }
    unplaced_.clear();
    for (int item = 0; item < data_.types(); ++item)
        unplaced_.insert(unplaced_.end(), missing[item], item);
    restoring_ = false;
    shed_bins();
    return true;
}

// Takes aim at a lower cost: empties the bins that carry least for their price.
void RuinAndRecreate::shed_bins() {
    while (!affordable(layout_.cost())) {
        int weakest = -1;
        double least = std::numeric_limits<double>::infinity();
        for (int slot = 0; slot < layout_.slots(); ++slot) {
            if (!layout_.used(slot) || layout_.price(layout_.type(slot)) == 0) continue;
            const double worth = merit(slot);
            if (worth < least) std::tie(least, weakest) = std::pair(worth, slot);
        }
        if (weakest < 0) break;
        layout_.clear(weakest, unplaced_);
    }
    layout_.commit();
    layout_.drop_empty_slots();
    weights_ = bulks_;
    unplaced_tried_ = false;
    moves_ = 0;
    tuning_ = {};
    workspace_.work += units_;
}

// What a bin carries for its price.
double RuinAndRecreate::merit(int slot) const {
    double carried = 0;
    for (const Placed& unit : layout_.bin(slot).placed()) carried += bulks_[unit.item];
    return carried / std::max(layout_.price(layout_.type(slot)), kLeastPrice);
}

std::optional<std::vector<Load>> RuinAndRecreate::run(Budget& budget) {
    while (best_cost_ > 0 && budget.spend(std::exchange(workspace_.work, 0))) {
        if (restoring_ && !restore(budget)) break;
        if (!unplaced_.empty()) {
            move(budget);
        } else if (adopt_layout()) {
            shed_bins();
            return best_;
        }
    }
    return std::nullopt;
}

// A bin can fail the last check only by a sum that floats misjudged. Its units wait again.
bool RuinAndRecreate::adopt_layout() {
    std::vector<Load> plan;
    workspace_.work += 10 + 50 * units_;
    for (int slot = 0; slot < layout_.slots(); ++slot) {
        if (!layout_.used(slot)) continue;
        const OpenBin& bin = layout_.bin(slot);
        plan.push_back({bin.bin_type().index, bin.placed()});
        if (!finish(data_, bin.bin_type(), plan.back())) layout_.clear(slot, unplaced_);
    }
    layout_.commit();
    if (!unplaced_.empty()) return false;
    best_ = std::move(plan);
    best_cost_ = layout_.cost();
    return true;
}

void RuinAndRecreate::move(Budget& budget) {
    removed_.clear();
    workspace_.lean = workspace_.random.below(2) == 0 ? workspace_.random.below(8) : 0;
    if (unplaced_tried_) ruin();
    double weight = 0;
    for (const int item : unplaced_) weight += weights_[item];
    double allowance = weight * (1 + 1e-9);
    if (recreate(allowance, budget) && obey_load_rules(allowance)) {
        keep_move();
        unplaced_tried_ = unplaced_tried_ || !budget.exhausted();
    } else {
        layout_.roll_back();
    }
    age_unplaced();
    workspace_.work += 40 + std::ssize(unplaced_);
}

void RuinAndRecreate::keep_move() {
    for (const int slot : layout_.changed()) {
        const OpenBin& bin = layout_.bin(slot);
        collector_.offer(bin.bin_type().index, bin.placed(), merit(slot));
        workspace_.work += 10 + std::ssize(bin.placed());
    }
    layout_.commit();
    std::swap(unplaced_, left_out_);
    if (std::isfinite(best_cost_)) return;
    double volume = 0;
    for (int slot = 0; slot < layout_.slots(); ++slot) volume += layout_.bin(slot).volume();
    workspace_.work += layout_.slots() / 4;
    if (volume > best_volume_ * (1 + 1e-12)) {
        best_volume_ = volume;
        best_ = snapshot();
        workspace_.work += units_;
    }
}

// Unplaced units gain weight, and all weights slowly fade back to the units' bulks.
void RuinAndRecreate::age_unplaced() {
    const double rate = workspace_.pace.ageing * tuning_.growth / static_cast<double>(units_);
    for (const int item : unplaced_) weights_[item] += rate * bulks_[item];
    if (++moves_ % (kTuningMovesPerUnit * units_) == 0) {
        const double draw = workspace_.random.uniform();
        tuning_ = {0.02 + draw * draw * draw, 0.2 + workspace_.random.uniform()};
    }
    if (moves_ % kMovesPerFading != 0) return;
    const double kept = 1 / (1 + kMovesPerFading * kFading * rate);
    for (int item = 0; item < data_.types(); ++item) {
        weights_[item] = bulks_[item] + (weights_[item] - bulks_[item]) * kept;
    }
    workspace_.work += data_.types() / 4;
}

std::vector<Load> RuinAndRecreate::snapshot() const {
    std::vector<Load> loads;
    for (int slot = 0; slot < layout_.slots(); ++slot) {
        const OpenBin& bin = layout_.bin(slot);
        if (layout_.used(slot)) loads.push_back({bin.bin_type().index, bin.placed()});
    }
    return loads;
}

std::vector<Load> RuinAndRecreate::best() const {
    const std::vector<int> limits = quantities(data_);
    std::vector<Load> loads;
    for (const Load& load : best_) loads.push_back(trim(data_, bin_type_of(load), load, limits));
    std::erase_if(loads, [](const Load& load) { return load.placed.empty(); });
    return loads;
}

std::vector<Load> RuinAndRecreate::take_columns(int most) {
    const std::vector<int> limits = quantities(data_);
    std::vector<Load> loads = collector_.take(most);
    for (Load& load : loads) {
        const BinType& bin_type = bin_type_of(load);
        const std::size_t units = load.placed.size();
        if (!groups_.empty()) load = trim(data_, bin_type, load, limits);
        if (load.placed.size() < units || !finish(data_, bin_type, load)) load.placed.clear();
    }
    std::erase_if(loads, [](const Load& load) { return load.placed.empty(); });
    return loads;
}

}  // namespace bnp
