// The maximal empty boxes of a bin.
#pragma once

#include <vector>

#include "core/budget.hpp"
#include "core/cargo.hpp"

namespace bnp {

// Sides and a volume: the least that an item needs, or the most that a bin's spaces offer.
struct Extent {
    Size size{};
    float volume = 0;

    static Extent of(const Size& size) {
        const auto side = [&](int axis) { return static_cast<float>(size[axis]); };
        return {size, side(0) * side(1) * side(2)};
    }

    // The least that any orientation needs, less a margin for rounding.
    static Extent needed_by(const ItemType& type);

    bool holds(const Extent& need) const {
        return ((size[0] - need.size[0]) | (size[1] - need.size[1]) | (size[2] - need.size[2]) |
                -static_cast<int>(volume < need.volume)) >= 0;
    }
};

struct Space {
    Box box;
    Extent extent;
    Area footing = -1;  // how much of its floor is solid; negative until someone asks
};

// Updates lists of maximal spaces. One serves many bins, so that no update allocates.
class Carver {
  public:
    // Spaces that do not hold `least` are dropped.
    explicit Carver(const Extent& least) : least_(least) {}

    Work occupy(std::vector<Space>& spaces, const Box& box) { return carve(spaces, box, nullptr); }

    // After boxes within `region` were taken out of a bin in which `placed` remain.
    Work vacate(std::vector<Space>& spaces, const Size& bin, const std::vector<Placed>& placed,
                const Box& region);

  private:
    Work carve(std::vector<Space>& spaces, const Box& box, const Box* region);
    void split(const Box& space, const Box& box, const Box* region);

    Extent least_;
    std::array<std::vector<Box>, 6> pieces_;  // by the face of the box that they lie against
    std::vector<Box> touching_;
    std::vector<Space> fresh_;
};

}  // namespace bnp
