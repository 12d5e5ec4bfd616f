#include "direct/assignment.hpp"

#include <cmath>
#include <map>

#include "direct/bounds.hpp"

namespace bnp {
namespace {

constexpr Work kMostEffort = 100'000'000;
// A bin that an item does go into is worth more work than one that it might.
constexpr Work kLookAheadShare = 10;

Counts merged(Counts units, const Counts& more, int times = 1) {
    for (const auto& [item, count] : more) {
        const auto at = std::ranges::lower_bound(units, item, {}, &Counts::value_type::first);
        if (at != units.end() && at->first == item) {
            at->second += count * times;
        } else if (times > 0) {
            units.emplace(at, item, count * times);
        }
    }
    return units;
}

}  // namespace

Assignment::Assignment(Oracle& oracle, int bins, std::uint64_t seed)
    : oracle_(oracle), most_bins_(bins), random_(seed) {
    std::map<int, std::size_t> of_group;
    for (int item = 0; item < oracle.cargo().types(); ++item) {
        const ItemType& type = oracle.cargo().items[item];
        const bool grouped = type.group >= 0;
        const std::size_t index =
            grouped ? of_group.emplace(type.group, lots_.size()).first->second : lots_.size();
        if (index == lots_.size()) lots_.push_back({{}, grouped ? 1 : type.quantity, 0, 0});
        Lot& lot = lots_[index];
        lot.units.emplace_back(item, grouped ? type.quantity : 1);
        lot.volume += volume(type.orientations[0]) * lot.units.back().second;
        lot.urgency =
            static_cast<double>(lot.volume) / std::max(1.0, rough_volume(oracle.hold().size));
    }
}

Verdict Assignment::run(Limit& limit, Work work) {
    limit_ = &limit;
    for (spent_ = 0; verdict_ == Verdict::unknown && spent_ < work && !limit.expired();) {
        const Work overhead = 20 + std::ssize(lots_) * (1 + std::ssize(bins_) / 4);
        limit.charge(overhead);
        spent_ += overhead;
        step();
    }
    return verdict_;
}

Verdict Assignment::ask(const Counts& units, Work work) {
    Budget budget(*limit_, work);
    const Verdict verdict = oracle_.relaxed(units, budget);
    budget.spend(10);
    spent_ += budget.spent();
    return verdict;
}

void Assignment::restart() {
    undo(0);
    branches_.clear();
    at_new_node_ = true;
    if (doubt_) effort_ = std::min(2 * effort_, kMostEffort);
    doubt_ = false;
    restart_at_ = dead_ends_ + 50 + dead_ends_ / 2;
}

void Assignment::step() {
    if (at_new_node_) return visit();
    if (branches_.empty() && !doubt_) {
        verdict_ = Verdict::refuted;
        return;
    }
    if (branches_.empty() || dead_ends_ >= restart_at_) return restart();
    Branch& branch = branches_.back();
    undo(branch.mark);
    if (branch.tried == branch.bins.size()) return branches_.pop_back();
    // Equal units are tried once: where this one has failed, so would the next.
    if (branch.tried > 0 && branch.bins[branch.tried - 1] < std::ssize(bins_)) {
        const int failed = branch.bins[branch.tried - 1];
        trail_.emplace_back(failed, bins_[failed]);
        bins_[failed].with[branch.lot] = Verdict::refuted;
        branch.mark = trail_.size();
    }
    at_new_node_ = assign(branch.lot, branch.bins[branch.tried++]);
}

void Assignment::visit() {
    ++nodes_;
    at_new_node_ = false;
    const int lot = hardest_lot();
    if (lot < 0 && build_plan()) {
        verdict_ = Verdict::fits;
    } else if (lot < 0 || volume_is_short() || closed_bins_waste_too_much()) {
        ++dead_ends_;
    } else if (std::vector<int> bins = bins_for(lot); bins.empty()) {
        lots_[lot].urgency += 0.02 / std::sqrt(++dead_ends_);
    } else {
        branches_.push_back({lot, std::move(bins), 0, trail_.size()});
    }
}

// -1 if every lot has its bin.
int Assignment::hardest_lot() {
    int hardest = -1;
    double most = -1;
    for (int lot = 0; lot < std::ssize(lots_); ++lot) {
        if (lots_[lot].left == 0) continue;
        int choices = std::ssize(bins_) < most_bins_ ? 1 : 0;
        for (const Bin& bin : bins_) choices += bin.with[lot] != Verdict::refuted;
        if (choices == 0) return lot;
        const double need = lots_[lot].urgency / choices + (choices == 1 ? 1e6 : 0);
        if (need > most) most = need, hardest = lot;
    }
    return hardest;
}

// The fullest bin that is known to take it first, then a new one, then those in doubt.
std::vector<int> Assignment::bins_for(int lot) {
    std::vector<std::pair<double, int>> ranked;
    const int open = static_cast<int>(bins_.size());
    if (open < most_bins_) ranked.emplace_back(0, open);
    for (int index = 0; index < open; ++index) {
        const Bin& bin = bins_[index];
        const auto twin = [&](const Bin& other) { return other.units == bin.units; };
        if (bin.with[lot] == Verdict::refuted) continue;
        if (std::any_of(bins_.begin(), bins_.begin() + index, twin)) continue;
        const double fill = static_cast<double>(bin.volume) * (1 + random_.uniform() / 4);
        ranked.emplace_back(bin.with[lot] == Verdict::fits ? -fill : fill, index);
    }
    std::ranges::sort(ranked);
    std::vector<int> bins;
    bins.reserve(ranked.size());
    for (const auto& [_, index] : ranked) bins.push_back(index);
    return bins;
}

// A bin offers no more volume than that of the lots which may still go in.
bool Assignment::volume_is_short() const {
    const Wide capacity = volume(oracle_.hold().size);
    Wide spare = capacity * (most_bins_ - std::ssize(bins_));
    for (const Lot& lot : lots_) spare -= lot.volume * lot.left;
    for (auto bin = bins_.begin(); bin != bins_.end() && spare < 0; ++bin) {
        Wide welcome = 0;
        for (int lot = 0; lot < std::ssize(lots_); ++lot) {
            if (bin->with[lot] != Verdict::refuted) welcome += lots_[lot].volume * lots_[lot].left;
        }
        spare += std::min(welcome, capacity - bin->volume);
    }
    return spare < 0;
}

// L2 for all that is not in a closed bin, when the bin that was last changed has closed.
bool Assignment::closed_bins_waste_too_much() {
    const auto closed = [&](const Bin& bin) {
        for (int lot = 0; lot < std::ssize(lots_); ++lot) {
            if (lots_[lot].left > 0 && bin.with[lot] != Verdict::refuted) return false;
        }
        return true;
    };
    if (!trail_.empty() && !closed(bins_[trail_.back().first])) return false;
    Counts rest;
    for (const Lot& lot : lots_) rest = merged(std::move(rest), lot.units, lot.left);
    std::int64_t spare = most_bins_;
    for (const Bin& bin : bins_) {
        if (closed(bin)) {
            --spare;
        } else {
            rest = merged(std::move(rest), bin.units);
        }
    }
    Budget budget(*limit_, 200'000);
    const std::int64_t needed = martello_bounds(oracle_.cargo(), oracle_.hold(), rest, budget).l2;
    spent_ += budget.spent();
    return needed > spare;
}

// A bin in doubt is taken to hold its items, which keeps a refutation true.
bool Assignment::assign(int lot, int index) {
    if (index == std::ssize(bins_)) {
        bins_.push_back({{}, {}, 0, std::vector(lots_.size(), Verdict::unknown)});
    }
    Bin& bin = bins_[index];
    trail_.emplace_back(index, bin);
    put(lot, bin);
    if (bin.with[lot] != Verdict::fits && ask(bin.units, effort_) == Verdict::refuted) return false;
    for (int other = 0; other < std::ssize(lots_); ++other) {
        if (lots_[other].left == 0 || bin.with[other] == Verdict::refuted) continue;
        bin.with[other] = ask(merged(bin.units, lots_[other].units), effort_ / kLookAheadShare);
    }
    // Under stacking rules, the bin that an item would otherwise go to may need it as a support.
    if (!oracle_.cargo().stacking) try_to_close(bin);
    return true;
}

void Assignment::put(int lot, Bin& bin) {
    --lots_[lot].left;
    bin.lots.push_back(lot);
    bin.units = merged(std::move(bin.units), lots_[lot].units);
    bin.volume += lots_[lot].volume;
}

// If all that could still go in fits at once, no other bin can make better use of any of it.
void Assignment::try_to_close(Bin& bin) {
    Counts all = bin.units;
    Wide room = volume(oracle_.hold().size) - bin.volume;
    std::vector<int> welcome;
    for (int lot = 0; lot < std::ssize(lots_); ++lot) {
        if (lots_[lot].left == 0 || bin.with[lot] == Verdict::refuted) continue;
        room -= lots_[lot].volume * lots_[lot].left;
        if (room < 0 || bin.with[lot] != Verdict::fits) return;
        all = merged(std::move(all), lots_[lot].units, lots_[lot].left);
        welcome.push_back(lot);
    }
    if (welcome.empty() || ask(all, effort_ / kLookAheadShare) != Verdict::fits) return;
    for (const int lot : welcome) {
        while (lots_[lot].left > 0) put(lot, bin);
    }
}

bool Assignment::build_plan() {
    std::vector<Load> plan;
    for (const Bin& bin : bins_) {
        Budget budget(*limit_, 2 * effort_);
        auto [verdict, load] = oracle_.decide(bin.units, budget);
        spent_ += budget.spent();
        doubt_ |= verdict == Verdict::unknown;
        if (verdict != Verdict::fits) return false;
        plan.push_back(std::move(*load));
    }
    plan_ = std::move(plan);
    return true;
}

void Assignment::undo(std::size_t mark) {
    for (; trail_.size() > mark; trail_.pop_back()) {
        auto& [index, before] = trail_.back();
        Bin& bin = bins_[index];
        for (std::size_t i = before.lots.size(); i < bin.lots.size(); ++i)
            ++lots_[bin.lots[i]].left;
        bin = std::move(before);
        if (bin.lots.empty()) bins_.pop_back();
    }
}

}  // namespace bnp
