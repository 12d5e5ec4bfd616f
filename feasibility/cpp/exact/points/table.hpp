// A number for each point of a lattice, with sums over ranges of points by their eight corners.
#pragma once

#include <vector>

#include "core/geometry.hpp"

namespace bnp::points {

// The last axis is the fastest.
void each_point(const Box& range, auto visit) {
    for (Coord x = range.low[0]; x < range.high[0]; ++x) {
        for (Coord y = range.low[1]; y < range.high[1]; ++y) {
            for (Coord z = range.low[2]; z < range.high[2]; ++z) visit(Size{x, y, z});
        }
    }
}

template <class Number>
class PointTable {
  public:
    // `shape` has the number of points on each axis.
    explicit PointTable(const Size& shape)
        : steps_{(shape[1] + 1) * (shape[2] + 1), shape[2] + 1, 1},
          cells_(static_cast<std::size_t>(shape[0] + 1) * steps_[0]) {}

    int size() const { return static_cast<int>(cells_.size()); }
    Number& operator[](const Size& at) {
        return cells_[at[0] * steps_[0] + at[1] * steps_[1] + at[2]];
    }
    void clear() { std::ranges::fill(cells_, 0); }

    // Calls `visit(cell, sign)` for each corner of the range. The low corner has sign 1.
    void each_corner(const Box& range, auto visit) {
        const Size sides = range.size();
        const int x = sides[0] * steps_[0];
        const int y = sides[1] * steps_[1];
        const int z = sides[2];
        Number* const low = &(*this)[range.low];
        for (const int even : {0, x + y, x + z, y + z}) visit(low[even], 1);
        for (const int odd : {x, y, z, x + y + z}) visit(low[odd], -1);
    }

    // Each cell becomes the sum of those that are beyond it on no axis.
    void accumulate() {
        const int total = size();
        int run = total;
        for (const int step : steps_) {
            for (int first = 0; first < total; first += run) {
                for (int k = first + step; k < first + run; ++k) cells_[k] += cells_[k - step];
            }
            run = step;
        }
    }

  private:
    Size steps_;
    std::vector<Number> cells_;
};

}  // namespace bnp::points
