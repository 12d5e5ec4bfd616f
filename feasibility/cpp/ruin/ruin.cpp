// The first half of a move: which units come out.
#include "ruin/rebuilder.hpp"
#include <tuple>
#include "ruin/tune.hpp"

namespace bnp {

// The emptier of a few bins, or -1 if none of them is in use.
int Rebuilder::pick_bin() {
    int picked = -1;
    double most = -1;
    const int draws = bench_.random.uniform() < T[11] ? 3 : 1;
    for (int draw = 0, found = 0; draw < 8 && found < draws; ++draw) {
        const int slot = bench_.random.below(layout_.slots());
        if (!layout_.used(slot)) continue;
        ++found;
        const OpenBin& bin = layout_.bin(slot);
        const double free = 1 - bin.volume() / rough_volume(bin.hold().size);
        if (free > most) std::tie(most, picked) = std::pair(free, slot);
    }
    return picked;
}

void Rebuilder::ruin() {
    if (layout_.slots() == 0) return;
    Random& random = bench_.random;
    const int waiting = pool_[random.below(static_cast<int>(pool_.size()))];
    const int group = cargo_.items[waiting].group;
    const int bins = std::min(layout_.slots(), 1 + random.below(int(T[12])));
    for (int k = 0; k < bins; ++k) {
        const bool at_home = k == 0 && group >= 0 && layout_.home(group) >= 0;
        const int slot = at_home ? layout_.home(group) : pick_bin();
        if (slot < 0) continue;
        const OpenBin& bin = layout_.bin(slot);
        const int units = static_cast<int>(bin.placed().size());
        if (random.uniform() < T[13] * std::min(1.0, T[14] * T[14] / units / units)) {
            layout_.clear(slot, removed_);
            continue;
        }
        marked_.assign(units, 0);
        if (k == 0 && random.uniform() < T[15]) {
            mark_in_the_way(bin, waiting);
        } else {
            mark_near(bin, 1 + random.below(std::min(units, int(T[14]))));
        }
        if (!groups_.empty() && random.below(2) == 0) mark_groups(bin);
        layout_.remove(slot, marked_, removed_);
    }
}

// Marks the units that are nearest to a random point of a space or of a unit.
void Rebuilder::mark_near(const OpenBin& bin, int count) {
    Random& random = bench_.random;
    const auto& placed = bin.placed();
    const auto& spaces = bin.spaces();
    const Box& around = !spaces.empty() && random.uniform() < T[16]
                            ? spaces[random.below(static_cast<int>(spaces.size()))].box
                            : placed[random.below(static_cast<int>(placed.size()))].box;
    Size point{};
    std::array<float, 3> scales{};
    for (int axis = 0; axis < 3; ++axis) {
        point[axis] = around.low[axis] + random.below(around.size()[axis]);
        const auto stretch = static_cast<float>(0.05 + random.uniform());
        scales[axis] = stretch * stretch / static_cast<float>(bin.hold().size[axis]);
    }
    distances_.clear();
    for (const auto& [item, box] : placed) {
        float distance = 0;
        for (int axis = 0; axis < 3; ++axis) {
            const Coord gap = std::max({0, box.low[axis] - point[axis], point[axis] - box.high[axis]});
            distance += scales[axis] * static_cast<float>(gap);
        }
        if (T[18] > 0 && random.uniform() < T[18]) distance = 1e9F * random.uniform();
        distances_.emplace_back(distance, static_cast<int>(distances_.size()));
    }
    std::ranges::nth_element(distances_, distances_.begin() + count - 1);
    for (int k = 0; k < count; ++k) marked_[distances_[k].second] = 1;
    bench_.work += 10 + 2 * std::ssize(placed);
}

// Marks the units that keep an item out of the corner where they weigh least, of a few tried.
void Rebuilder::mark_in_the_way(const OpenBin& bin, int item) {
    Random& random = bench_.random;
    const auto& placed = bin.placed();
    const auto& spaces = bin.spaces();
    const auto& sizes = cargo_.items[item].orientations;
    const Size& room = bin.hold().size;
    Box lightest{};
    double least = std::numeric_limits<double>::infinity();
    for (int attempt = 0; attempt < T[19]; ++attempt) {
        const Size& size = sizes[random.below(static_cast<int>(sizes.size()))];
        if (!fits_in(size, room)) continue;
        const int pick = random.below(static_cast<int>(placed.size() + spaces.size()));
        const Box& guide = pick < std::ssize(placed) ? placed[pick].box : spaces[pick - placed.size()].box;
        const int ends = random.below(8);
        Size corner{};
        for (int axis = 0; axis < 3; ++axis) {
            const Coord low = (ends >> axis & 1) != 0 ? guide.high[axis] - size[axis] : guide.low[axis];
            corner[axis] = std::clamp(low, 0, room[axis] - size[axis]);
        }
        const Box box = Box::at(corner, size);
        double weight = 0;
        for (const Placed& unit : placed) weight += unit.box.overlaps(box) ? weights_[unit.item] : 0;
        if (weight < least) std::tie(least, lightest) = std::pair(weight, box);
        bench_.work += 3 + std::ssize(placed) / 2;
    }
    for (std::size_t k = 0; k < placed.size(); ++k) marked_[k] = placed[k].box.overlaps(lightest) ? 1 : 0;
}

// A group can move to another bin only if all of it comes out.
void Rebuilder::mark_groups(const OpenBin& bin) {
    const auto& placed = bin.placed();
    for (std::size_t k = 0; k < placed.size(); ++k) {
        const int group = cargo_.items[placed[k].item].group;
        if (marked_[k] != 1 || group < 0) continue;
        for (std::size_t other = 0; other < placed.size(); ++other) {
            if (cargo_.items[placed[other].item].group == group) marked_[other] = 2;
        }
        bench_.work += std::ssize(placed) / 4;
    }
}

}  // namespace bnp
