#include "ruin/layout.hpp"

#include <numeric>

namespace bnp {

Layout::Layout(Bench& bench, const std::vector<Hold>& holds, std::vector<double> costs,
               std::vector<int> stock)
    : bench_(bench),
      holds_(holds),
      costs_(std::move(costs)),
      stock_(std::move(stock)),
      in_use_(holds.size()) {
    for (const ItemType& type : bench.cargo.items) {
        if (type.group >= std::ssize(homes_)) homes_.resize(type.group + 1);
    }
}

double Layout::cost() const {
    return std::inner_product(in_use_.begin(), in_use_.end(), costs_.begin(), 0.0);
}

void Layout::save(int slot) {
    if (std::exchange(is_changed_[slot], 1) != 0) return;
    if (changed_.size() == saved_.size()) {
        saved_.push_back(bins_[slot]);
    } else {
        saved_[changed_.size()] = bins_[slot];
    }
    changed_.push_back(slot);
    bench_.work += 10 + (std::ssize(bin(slot).spaces()) + std::ssize(bin(slot).placed())) / 4;
}

void Layout::lodge(int slot, int item, int sign) {
    const int group = bench_.cargo.items[item].group;
    if (group >= 0) homes_[group] = {slot, homes_[group].units + sign};
}

// Enters a whole bin in the totals, or strikes it out.
void Layout::count(int slot, int sign) {
    if (used(slot)) in_use_[type(slot)] += sign;
    if (homes_.empty()) return;
    for (const Placed& unit : bins_[slot].placed()) lodge(slot, unit.item, sign);
}

int Layout::open(int type) {
    // Bins that a move has just emptied are the likeliest to be free.
    const auto emptied = std::ranges::find_if(changed_, [&](int slot) { return !used(slot); });
    int slot = emptied == changed_.end() ? slots() : *emptied;
    for (int other = slots(); slot == slots() && other-- > 0;) {
        if (!used(other)) slot = other;
    }
    if (slot == slots()) {
        bins_.emplace_back(bench_, holds_[type]);
        largest_.emplace_back();
        is_changed_.push_back(0);
    }
    save(slot);
    bins_[slot].reset(holds_[type]);
    return slot;
}

void Layout::add(int slot, int item, const Box& box) {
    save(slot);
    if (!used(slot)) ++in_use_[type(slot)];
    if (!homes_.empty()) lodge(slot, item, 1);
    bins_[slot].add(item, box);
    largest_[slot] = bins_[slot].largest_space();
}

void Layout::remove(int slot, const std::vector<char>& marked, std::vector<int>& removed) {
    save(slot);
    count(slot, -1);
    bins_[slot].remove(marked, removed);
    count(slot, 1);
    largest_[slot] = used(slot) ? bins_[slot].largest_space() : Extent{};
}

void Layout::clear(int slot, std::vector<int>& removed) {
    save(slot);
    count(slot, -1);
    for (const Placed& unit : bins_[slot].placed()) removed.push_back(unit.item);
    bins_[slot].reset(bins_[slot].hold());
    largest_[slot] = {};
}

void Layout::commit() {
    for (const int slot : changed_) is_changed_[slot] = 0;
    changed_.clear();
}

void Layout::drop_empty_slots() {
    for (int slot = slots(); slot-- > 0;) {
        if (used(slot)) continue;
        count(slots() - 1, -1);
        std::swap(bins_[slot], bins_.back());
        largest_[slot] = largest_.back();
        count(slot, 1);
        bins_.pop_back();
        largest_.pop_back();
        is_changed_.pop_back();
    }
}

void Layout::roll_back() {
    for (const int slot : changed_) count(slot, -1);
    for (std::size_t change = 0; change < changed_.size(); ++change) {
        const int slot = changed_[change];
        std::swap(bins_[slot], saved_[change]);
        count(slot, 1);
        largest_[slot] = used(slot) ? bins_[slot].largest_space() : Extent{};
    }
    commit();
}

}  // namespace bnp
