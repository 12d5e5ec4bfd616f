#include "ruin/spaces.hpp"

namespace bnp {
namespace {

// Negative if the boxes are apart, 0 if they touch. These tests have no branches, because their
// outcomes cannot be predicted.
Coord depth(const Box& a, const Box& b) {
    const auto along = [&](int axis) {
        return std::min(a.high[axis] - b.low[axis], b.high[axis] - a.low[axis]);
    };
    return std::min({along(0), along(1), along(2)});
}

bool encloses(const Box& outer, const Box& inner) {
    const auto along = [&](int axis) {
        return (inner.low[axis] - outer.low[axis]) | (outer.high[axis] - inner.high[axis]);
    };
    return (along(0) | along(1) | along(2)) >= 0;
}

}  // namespace

Extent Extent::needed_by(const ItemType& type) {
    Extent need = of(type.orientations[0]);
    need.volume *= 0.9999F;
    for (const Size& size : type.orientations) {
        for (int axis = 0; axis < 3; ++axis) need.size[axis] = std::min(need.size[axis], size[axis]);
    }
    return need;
}

void Carver::split(const Box& space, const Box& box, const Box* region) {
    for (int axis = 0; axis < 3; ++axis) {
        if (box.low[axis] - space.low[axis] >= least_.size[axis] &&
            (region == nullptr || region->low[axis] < box.low[axis])) {
            pieces_[axis].emplace_back(space).high[axis] = box.low[axis];
        }
        if (space.high[axis] - box.high[axis] >= least_.size[axis] &&
            (region == nullptr || region->high[axis] > box.high[axis])) {
            pieces_[3 + axis].emplace_back(space).low[axis] = box.high[axis];
        }
    }
}

// Keeps only the pieces that reach into `region`, if that is given. A piece can lie only within
// another at the same face of the box, or within a space that touches the box.
Work Carver::carve(std::vector<Space>& spaces, const Box& box, const Box* region) {
    std::size_t tests = 2 * spaces.size();
    touching_.clear();
    for (std::size_t k = spaces.size(); k-- > 0;) {
        const Coord overlap = depth(spaces[k].box, box);
        if (overlap > 0) {
            split(spaces[k].box, box, region);
            spaces[k] = spaces.back();
            spaces.pop_back();
            tests += 12;
        } else if (overlap == 0) {
            touching_.push_back(spaces[k].box);
            spaces[k].footing = -1;
        }
    }
    for (std::vector<Box>& pieces : pieces_) {
        tests += pieces.size() * (8 + pieces.size() + touching_.size());
        for (const Box& piece : pieces) {
            int within = 0;
            for (const Box& other : pieces) within += static_cast<int>(encloses(other, piece));
            for (const Box& other : touching_) within += static_cast<int>(encloses(other, piece));
            const Extent extent = Extent::of(piece.size());
            if (within == 1 && extent.volume >= least_.volume) spaces.push_back({piece, extent});
        }
        pieces.clear();
    }
    return static_cast<Work>(2 + tests / 5);
}

// Every new maximal space reaches into the region, so only those are carved out afresh.
Work Carver::vacate(std::vector<Space>& spaces, const Size& bin, const std::vector<Placed>& placed,
                    const Box& region) {
    Work work = 0;
    fresh_.assign(1, {{{}, bin}, Extent::of(bin)});
    for (const bool near : {true, false}) {
        for (const Placed& unit : placed) {
            if ((depth(unit.box, region) >= 0) == near) work += carve(fresh_, unit.box, &region);
        }
    }
    work += static_cast<Work>(spaces.size() * fresh_.size() / 8);
    std::erase_if(spaces, [&](const Space& old) {
        const auto covers = [&](const Space& space) { return encloses(space.box, old.box); };
        return depth(old.box, region) >= 0 && std::ranges::any_of(fresh_, covers);
    });
    for (Space& space : spaces) space.footing = -1;
    spaces.insert(spaces.end(), fresh_.begin(), fresh_.end());
    return work;
}

}  // namespace bnp
