#include "beam/spaces.hpp"

namespace bnp::beam {
namespace {

// Without branches, which could not be predicted.
bool holds(const Box& outer, const Box& inner) {
    Coord margins = 0;
    for (int axis = 0; axis < 3; ++axis) {
        margins |= (inner.low[axis] - outer.low[axis]) | (outer.high[axis] - inner.high[axis]);
    }
    return margins >= 0;
}

// Positive if the boxes overlap, 0 if they touch.
Coord penetration(const Box& a, const Box& b) {
    Coord depth = std::numeric_limits<Coord>::max();
    for (int axis = 0; axis < 3; ++axis) {
        depth = std::min(depth, std::min(a.high[axis] - b.low[axis], b.high[axis] - a.low[axis]));
    }
    return depth;
}

}  // namespace

Space Carver::space(const Box& box) const {
    // Of two spaces at the same distance the larger comes first.
    double distance = -0.001 * rough_volume(box.size()) / rough_volume(stock_.hold.size);
    for (int axis = 0; axis < 3; ++axis) {
        const Coord far = stock_.hold.size[axis] - box.high[axis];
        distance += style_.pull[axis] *
                    (style_.both_ends[axis] ? std::min(far, box.low[axis]) : box.low[axis]);
    }
    return {box, distance};
}

void Carver::split(const Box& space, const Box& box) {
    const auto keep = [&](const Box& part, int side) {
        if (rough_volume(part.size()) >= stock_.least_volume) parts_[side].push_back(part);
    };
    for (int axis = 0; axis < 3; ++axis) {
        if (box.low[axis] - space.low[axis] >= stock_.least[axis]) {
            Box part = space;
            part.high[axis] = box.low[axis];
            keep(part, 2 * axis);
        }
        if (space.high[axis] - box.high[axis] >= stock_.least[axis]) {
            Box part = space;
            part.low[axis] = box.high[axis];
            keep(part, 2 * axis + 1);
        }
    }
}

Work Carver::carve(std::vector<Space>& spaces, const Box& box) {
    auto tests = static_cast<Work>(spaces.size());
    for (std::size_t k = spaces.size(); k-- > 0;) {
        const Box& space = spaces[k].box;
        const Coord depth = penetration(space, box);
        if (depth > 0) {
            split(space, box);
            spaces[k] = spaces.back();
            spaces.pop_back();
            tests += 8;
        } else if (depth == 0) {
            for (int axis = 0; axis < 3; ++axis) {
                if (space.high[axis] == box.low[axis]) touching_[2 * axis].push_back(space);
                if (space.low[axis] == box.high[axis]) touching_[2 * axis + 1].push_back(space);
            }
        }
    }
    // A part can lie only within a space that ends at the same side of the box.
    for (int side = 0; side < 6; ++side) {
        std::vector<Box>& parts = parts_[side];
        std::vector<Box>& kept = touching_[side];
        while (!parts.empty()) {
            const Box part = parts.back();
            parts.pop_back();
            const auto covers = [&](const Box& other) { return holds(other, part); };
            tests += 4 + static_cast<Work>(parts.size() + kept.size());
            if (std::ranges::any_of(kept, covers) || std::ranges::any_of(parts, covers)) continue;
            kept.push_back(part);
            spaces.push_back(space(part));
        }
        kept.clear();
    }
    return 4 + tests / 3;
}

}  // namespace bnp::beam
