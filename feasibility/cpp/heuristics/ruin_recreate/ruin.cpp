// The first half of a move: which units come out.
#include <tuple>

#include "heuristics/ruin_recreate/search.hpp"

namespace bnp {
namespace {

constexpr int kMostDraws = 5;
constexpr int kMostUnits = 16;  // out of a bin that is not emptied

}  // namespace

// The emptiest of a few random bins that this move has not yet touched, or -1.
int RuinAndRecreate::pick_bin() {
    int picked = -1;
    double least = 2;
    for (int draws = 1 + workspace_.random.below(kMostDraws); draws > 0; --draws) {
        const int slot = workspace_.random.below(layout_.slots());
        if (!layout_.used(slot) || layout_.is_changed(slot)) continue;
        const OpenBin& bin = layout_.bin(slot);
        const double fill = bin.volume() / rough_volume(bin.bin_type().size);
        if (fill < least) std::tie(least, picked) = std::pair(fill, slot);
    }
    return picked;
}

void RuinAndRecreate::ruin() {
    if (layout_.slots() == 0) return;
    Random& random = workspace_.random;
    const int group =
        data_.items[unplaced_[random.below(static_cast<int>(unplaced_.size()))]].group;
    if (group >= 0 && layout_.home(group) >= 0) ruin_bin(layout_.home(group));
    const Pace& pace = workspace_.pace;
    const int more = random.below(pace.most_bins - pace.fewest_bins + 1);
    for (int bins = pace.fewest_bins + more; bins > 0; --bins) {
        if (const int slot = pick_bin(); slot >= 0) ruin_bin(slot);
    }
}

// A bin with few units is mostly emptied; one with many would seldom be filled as well again.
void RuinAndRecreate::ruin_bin(int slot) {
    Random& random = workspace_.random;
    const OpenBin& bin = layout_.bin(slot);
    const int units = static_cast<int>(bin.placed().size());
    const double share = std::min(1.0, static_cast<double>(kMostUnits) / units);
    if (random.uniform() < workspace_.pace.emptying * share * share) {
        layout_.clear(slot, removed_);
        return;
    }
    marked_.assign(units, 0);
    mark_near(bin, 1 + random.below(std::min(units, kMostUnits)));
    if (!groups_.empty() && random.below(2) == 0) mark_groups(bin);
    layout_.remove(slot, marked_, removed_);
}

// Marks the units that are nearest to a random point of a space or of a unit.
void RuinAndRecreate::mark_near(const OpenBin& bin, int count) {
    Random& random = workspace_.random;
    const auto& placed = bin.placed();
    const auto& spaces = bin.spaces();
    const Box around = spaces.size() > 0 && random.below(10) > 0
                           ? spaces[random.below(spaces.size())].box()
                           : placed[random.below(static_cast<int>(placed.size()))].box;
    Size point{};
    std::array<float, 3> scales{};
    for (int axis = 0; axis < 3; ++axis) {
        point[axis] = around.low[axis] + random.below(around.size()[axis]);
        const auto stretch = static_cast<float>(0.05 + random.uniform());
        scales[axis] = stretch * stretch / static_cast<float>(bin.bin_type().size[axis]);
    }
    distances_.clear();
    for (const auto& [item, box] : placed) {
        float distance = 0;
        for (int axis = 0; axis < 3; ++axis) {
            const Coord gap =
                std::max({0, box.low[axis] - point[axis], point[axis] - box.high[axis]});
            distance += scales[axis] * static_cast<float>(gap);
        }
        distances_.emplace_back(distance, static_cast<int>(distances_.size()));
    }
    std::ranges::partial_sort(distances_, distances_.begin() + count);
    for (int k = 0; k < count; ++k) marked_[distances_[k].second] = 1;
    workspace_.work += 20 + 3 * std::ssize(placed);
}

// A group can move to another bin only if all of it comes out.
void RuinAndRecreate::mark_groups(const OpenBin& bin) {
    const auto& placed = bin.placed();
    for (std::size_t k = 0; k < placed.size(); ++k) {
        const int group = data_.items[placed[k].item].group;
        if (marked_[k] != 1 || group < 0) continue;
        for (std::size_t other = 0; other < placed.size(); ++other) {
            if (data_.items[placed[other].item].group == group) marked_[other] = 2;
        }
        workspace_.work += std::ssize(placed) / 4;
    }
}

}  // namespace bnp
