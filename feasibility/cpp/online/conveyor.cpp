#include "online/conveyor.hpp"

#include <stdexcept>
#include <tuple>

namespace bnp {
namespace {

constexpr int kRemembered = 32;

}  // namespace

Conveyor::Conveyor(Cargo rules, Setup setup)
    : cargo_(std::move(rules)), setup_(std::move(setup)), yard_(cargo_), planner_(yard_) {
    // Every box must rest on something, and a later one may bring a stacking rule.
    cargo_.stacking = true;
    cargo_.items.assign(kRemembered, {});
    // This type is never packed. It makes the stacks keep track of loads from the start.
    cargo_.items.emplace_back().max_load = 0;
}

void Conveyor::define(int item, const ItemType& type, const std::vector<bool>& admitted) {
    cargo_.items[item] = type;
    for (std::size_t k = 0; k < setup_.holds.size(); ++k) {
        setup_.holds[k].admits.resize(cargo_.items.size());
        setup_.holds[k].admits[item] = admitted.at(k);
    }
}

int Conveyor::show(const ItemType& type, const std::vector<bool>& admitted) {
    if (spare_.empty()) {
        spare_.push_back(cargo_.types());
        cargo_.items.emplace_back();
    }
    const int item = spare_.back();
    spare_.pop_back();
    define(item, type, admitted);
    window_.push_back({item});
    if (recent_.size() < kRemembered) {
        recent_.push_back(static_cast<int>(recent_.size()));
    } else {
        std::ranges::rotate(recent_, recent_.begin() + 1);
    }
    define(recent_.back(), type, admitted);
    return item;
}

std::optional<Step> Conveyor::next_step(bool ending) {
    if (!setup_.hansen) return planner_.next(bays_, window_, ending ? std::vector<int>{} : recent_);
    std::optional<CornerBin::Choice> best;
    for (const Waiting& unit : window_) {
        for (int bin = 0; bin < std::ssize(corners_); ++bin)
            corners_[bin].improve(unit.item, bin, best);
    }
    return best ? std::optional(best->step) : std::nullopt;
}

bool Conveyor::takes_all(const Hold& hold) {
    Bay bay(yard_, hold);
    std::vector<Waiting> units = window_;
    std::ranges::stable_sort(units, std::greater{}, [&](const Waiting& unit) {
        return volume(cargo_.items[unit.item].orientations[0]);
    });
    return std::ranges::all_of(units, [&](const Waiting& unit) {
        Spot spot;
        if (!bay.improve(unit.item, 0, spot)) return false;
        bay.add(unit.item, spot.box);
        return true;
    });
}

// Of the types in stock that take the unit that has waited longest: the cheapest that takes all
// that is left of an ending stream, or else the most room for the price. -1 if there is none.
int Conveyor::pick_type(bool ending) {
    int picked = -1;
    std::tuple<bool, double, double> best;
    for (int type = 0; type < std::ssize(setup_.holds); ++type) {
        const Hold& hold = setup_.holds[type];
        if (setup_.stock[type] == 0 || !hold.admits[window_[0].item]) continue;
        const bool last = ending && setup_.holds.size() > 1 && takes_all(hold);
        const double room = rough_volume(hold.size);
        const std::tuple rank(!last, setup_.costs[type] / (last ? 1 : room), -room);
        if (picked < 0 || rank < best) std::tie(picked, best) = std::pair(type, rank);
    }
    return picked;
}

void Conveyor::open(int type) {
    --setup_.stock[type];
    bays_.emplace_back(yard_, setup_.holds[type]);
    if (setup_.hansen) corners_.emplace_back(cargo_, setup_.holds[type]);
    numbers_.push_back(0);
}

void Conveyor::close(int bay, Decision& decision) {
    if (numbers_[bay] == 0) {
        ++setup_.stock[bays_[bay].hold().index];
    } else {
        decision.closed.push_back(numbers_[bay]);
    }
    for (const Placed& unit : bays_[bay].placed()) spare_.push_back(unit.item);
    bays_.erase(bays_.begin() + bay);
    numbers_.erase(numbers_.begin() + bay);
    if (setup_.hansen) corners_.erase(corners_.begin() + bay);
}

// Hansen replaces all the open bins. The default closes only the fullest.
void Conveyor::make_room(Decision& decision) {
    for (Waiting& unit : window_) ++unit.bins_missed;
    if (std::ssize(bays_) < setup_.open_bins) return;
    if (setup_.hansen) {
        while (!bays_.empty()) close(0, decision);
    } else {
        close(static_cast<int>(std::ranges::max_element(bays_, {}, &Bay::fill) - bays_.begin()),
              decision);
    }
}

Decision Conveyor::decide(bool ending) {
    if (window_.empty()) throw std::logic_error("no unit is in view");
    Decision decision;
    // In the paper all the open bins compete from the start. One empty bin stands for the rest.
    if (setup_.hansen && std::ssize(bays_) < setup_.open_bins &&
        std::ranges::count(numbers_, 0) == 0) {
        if (const int type = pick_type(ending); type >= 0) open(type);
    }
    std::optional<Step> step = next_step(ending);
    if (const int type = step ? -1 : pick_type(ending); type >= 0) {
        make_room(decision);
        open(type);
        step = next_step(ending);
    }
    decision.unit = step ? step->item : window_[0].item;
    window_.erase(std::ranges::find(window_, decision.unit, &Waiting::item));
    if (!step) {
        spare_.push_back(decision.unit);
        return decision;
    }
    const auto& [item, bay, box] = *step;
    bays_[bay].add(item, box);
    if (setup_.hansen) corners_[bay].add(item, box);
    if (numbers_[bay] == 0) numbers_[bay] = ++bins_used_;
    return {std::move(decision.closed), item,    numbers_[bay],
            bays_[bay].hold().index,    box.low, box.size()};
}

}  // namespace bnp
