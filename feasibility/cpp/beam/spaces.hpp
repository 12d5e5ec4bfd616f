// The empty room in a bin, as maximal spaces: boxes that may overlap, none inside another.
#pragma once

#include "beam/stock.hpp"
#include "beam/style.hpp"

namespace bnp::beam {

struct Space {
    Box box;
    double distance;  // from the nearest corner of the bin; the nearest space is filled first
};

class Carver {
  public:
    Carver(const Stock& stock, const Style& style)
        : stock_(stock), style_(style), per_volume_(0.001 / rough_volume(stock.hold.size)) {}

    Space space(const Box& box) const;

    // Whether blocks in a space go to its far end along an axis.
    bool flipped(const Box& box, int axis) const {
        return style_.both_ends[axis] && stock_.hold.size[axis] - box.high[axis] < box.low[axis];
    }

    // Takes `box` out of the spaces. What is too small for any item is dropped.
    Work carve(std::vector<Space>& spaces, const Box& box);

  private:
    void split(const Box& space, const Box& box);

    const Stock& stock_;
    const Style& style_;
    double per_volume_;
    // By side of the box: the parts of the spaces that it cuts, and the spaces that touch it.
    std::array<std::vector<Box>, 6> parts_;
    std::array<std::vector<Box>, 6> touching_;
    std::vector<std::size_t> met_;
};

}  // namespace bnp::beam
