// The maximal empty boxes of a bin.
#pragma once

#include <bit>
#include <vector>

#include "core/budget.hpp"
#include "core/cargo.hpp"
#include "ruin/lanes.hpp"

namespace bnp {

// Three sides and a volume: what an item needs, or what a space offers. The volume is the bits of
// a float, which compare as the floats do.
struct Extent {
    Lanes sides{};

    static Extent of(Lanes size) {
        const auto side = [&](int axis) { return static_cast<float>(size[axis]); };
        size[3] = std::bit_cast<Coord>(side(0) * side(1) * side(2));
        return {size};
    }

    // The least that any orientation needs.
    static Extent needed_by(const ItemType& type);

    bool holds(const Extent& need) const { return negatives(sides - need.sides) == 0; }
    float volume() const { return std::bit_cast<float>(Coord{sides[3]}); }
};

// A box in lanes. It is one step thick in the fourth.
struct Block {
    Lanes low;
    Lanes high;

    static Block of(const Box& box) { return {lanes(box.low, 0), lanes(box.high, 1)}; }
    Box box() const { return {{low[0], low[1], low[2]}, {high[0], high[1], high[2]}}; }

    bool overlaps(const Block& b) const { return negatives((low - b.high) & (b.low - high)) == 15; }
    bool meets(const Block& b) const { return negatives((b.high - low) | (high - b.low)) == 0; }
    bool contains(const Block& b) const { return negatives((b.low - low) | (high - b.high)) == 0; }
};

struct Space : Block {
    explicit Space(const Block& block) : Block(block), extent(Extent::of(block.high - block.low)) {}

    Extent extent;
    Area footing = -1;  // how much of its floor is solid; negative until someone asks
};

// Updates lists of maximal spaces. One serves many bins, so that no update allocates.
class Carver {
  public:
    // Spaces that do not hold `least` are dropped.
    explicit Carver(const Extent& least) : least_(least) {}

    Work occupy(std::vector<Space>& spaces, const Box& box) {
        return carve(spaces, Block::of(box), kAllFaces);
    }

    // After boxes within `region` were taken out of a bin in which `placed` remain.
    Work vacate(std::vector<Space>& spaces, const Size& bin, const std::vector<Placed>& placed,
                const Box& region);

  private:
    // Bits 0 to 2 are a box's low faces, and bits 4 to 6 its high faces.
    static constexpr unsigned kAllFaces = 0x77;

    Work carve(std::vector<Space>& spaces, const Block& box, unsigned faces);

    Extent least_;
    std::vector<Block> struck_;
    std::vector<Block> touching_;
    std::vector<Block> pieces_;
    std::vector<Space> fresh_;
};

}  // namespace bnp
