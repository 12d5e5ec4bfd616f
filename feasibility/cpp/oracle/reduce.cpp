#include "oracle/reduce.hpp"

#include <map>
#include <numeric>

namespace bnp {
namespace {

constexpr std::size_t kMostSums = 4096;

// How many boxes can show each side along an axis.
using Stock = std::map<Coord, std::int64_t>;

bool within(Sides inner, Sides outer) {
    return std::ranges::equal(inner, outer, std::less_equal{});
}

Stock stock_of(const Question& question, int axis) {
    Stock stock;
    for (int kind = 0; kind < question.kind_count(); ++kind) {
        for (int turn = 0; turn < question.kinds[kind].turns; ++turn) {
            const Coord side = question.sides(kind, turn)[axis];
            int first = 0;
            while (question.sides(kind, first)[axis] != side) ++first;
            if (first == turn) stock[side] += question.kinds[kind].count;
        }
    }
    return stock;
}

// The rising sums up to `most` that the stock can make without one side. Empty if they are many.
std::vector<Coord> sums_of(const Stock& stock, Coord without, Coord most, Budget& budget) {
    std::vector<Coord> sums{0};
    std::vector<Coord> shifted;
    std::vector<Coord> merged;
    for (const auto& [side, count] : stock) {
        if (side == without) continue;
        std::int64_t left = std::min<std::int64_t>(count, most / side);
        for (std::int64_t batch = 1; left > 0; left -= batch, batch = std::min(2 * batch, left)) {
            if (sums.size() > kMostSums || !budget.spend(2 + std::ssize(sums) / 2)) return {};
            shifted.clear();
            for (const Coord sum : sums) {
                if (sum + batch * side > most) break;
                shifted.push_back(static_cast<Coord>(sum + batch * side));
            }
            merged.clear();
            std::ranges::set_union(sums, shifted, std::back_inserter(merged));
            sums.swap(merged);
        }
    }
    return sums;
}

// The most that all sides of this length can grow to at once.
Coord enlarged(const Stock& stock, Coord side, Coord length, Budget& budget) {
    const std::vector<Coord> sums = sums_of(stock, side, length - side, budget);
    if (sums.empty()) return side;
    Coord grown = length;
    for (Coord row = 1; row <= stock.at(side) && row <= length / side && grown > side; ++row) {
        if (!budget.spend(2)) return side;
        const Coord others = *(std::ranges::upper_bound(sums, length - row * side) - 1);
        grown = std::min(grown, (length - others) / row);
    }
    return grown;
}

class Reduction {
  public:
    Reduction(const Question& original, Budget& budget);

    // Whether some kind was left with no room.
    bool refuted() const { return refuted_; }

    // It has no kinds if every box was a slab.
    const Question& question() const { return reduced_; }

    // From a packing for `question()` to one for the original.
    Packing lift(const Packing& packing) const;

  private:
    void resize(int axis, Budget& budget);
    bool take_slab();
    void rebuild(int without = -1);
    void project();

    const Question& original_;
    Question enlarged_;
    std::vector<int> kinds_;  // the original's number for each kind that is left
    Packing slabs_;
    std::vector<int> axes_;  // those that are kept
    Question reduced_;
    bool refuted_ = false;
};

Reduction::Reduction(const Question& original, Budget& budget)
    : original_(original), enlarged_(original), kinds_(original.kinds.size()) {
    std::iota(kinds_.begin(), kinds_.end(), 0);
    const Work pass = 20 + std::ssize(original.turned);
    for (bool again = true; again && !refuted_ && !kinds_.empty();) {
        const std::size_t before = enlarged_.turned.size();
        for (int axis = 0; axis < original.axes() && budget.spend(pass); ++axis) {
            resize(axis, budget);
        }
        rebuild();
        while (!refuted_ && budget.spend(pass) && take_slab()) continue;
        again = enlarged_.turned.size() < before && !budget.exhausted();
    }
    project();
}

void Reduction::resize(int axis, Budget& budget) {
    Coord& length = enlarged_.bin[axis];
    Stock stock = stock_of(enlarged_, axis);
    if (const auto sums = sums_of(stock, 0, length, budget); !sums.empty()) length = sums.back();
    // Long sides first: they gain most, and a gain is there for one side only.
    for (auto next = stock.end(); next != stock.begin() && !budget.exhausted();) {
        const auto [side, count] = *--next;
        const Coord grown = enlarged(stock, side, length, budget);
        if (grown == side) continue;
        stock[grown] += count;
        next = stock.erase(next);
        budget.spend(std::ssize(enlarged_.turned) / 16);
        for (std::size_t at = axis; at < enlarged_.turned.size(); at += enlarged_.bin.size()) {
            if (enlarged_.turned[at] == side) enlarged_.turned[at] = grown;
        }
    }
}

// A slab can be moved to the far end of its axis, and the bin ended before it.
bool Reduction::take_slab() {
    const int axes = enlarged_.axes();
    for (int kind = 0; kind < enlarged_.kind_count(); ++kind) {
        const Kind& slabs = enlarged_.kinds[kind];
        const Sides sides = enlarged_.sides(kind, 0);
        int axis = 0;
        while (axis + 1 < axes && sides[axis] == enlarged_.bin[axis]) ++axis;
        const bool spans =
            std::equal(sides.begin() + axis + 1, sides.end(), enlarged_.bin.begin() + axis + 1);
        if (slabs.turns > 1 || !spans || (slabs.floor_only && axis == axes - 1)) continue;
        refuted_ = Area{sides[axis]} * slabs.count > enlarged_.bin[axis];
        if (refuted_) return false;
        std::vector<Coord> corner(axes);
        for (int copy = 0; copy < slabs.count; ++copy) {
            corner[axis] = enlarged_.bin[axis] -= sides[axis];
            slabs_.add(kinds_[kind], corner, sides);
        }
        rebuild(kind);
        return true;
    }
    return false;
}

// Leaves out one kind, and the orientations that are too large or contain another.
void Reduction::rebuild(int without) {
    Question kept{enlarged_.bin, {}, {}};
    for (int kind = 0; kind < enlarged_.kind_count(); ++kind) {
        if (kind == without) continue;
        const Kind& boxes = enlarged_.kinds[kind];
        kept.add_kind(boxes.count, boxes.floor_only);
        for (int turn = 0; turn < boxes.turns; ++turn) {
            const Sides sides = enlarged_.sides(kind, turn);
            bool needed = true;
            for (int other = 0; other < boxes.turns; ++other) {
                const Sides rival = enlarged_.sides(kind, other);
                needed &= !within(rival, sides) || within(sides, rival);
            }
            if (needed) kept.add_turn(sides);
        }
        refuted_ |= kept.kinds.back().turns == 0;
    }
    if (without >= 0) kinds_.erase(kinds_.begin() + without);
    enlarged_ = std::move(kept);
}

void Reduction::project() {
    const int axes = enlarged_.axes();
    for (int axis = 0; axis < axes; ++axis) {
        bool shared = axis == axes - 1 && axes_.empty();
        for (std::size_t at = axis; at < enlarged_.turned.size(); at += axes) {
            shared |= enlarged_.turned[at] < enlarged_.bin[axis];
        }
        if (!shared) continue;
        axes_.push_back(axis);
        reduced_.bin.push_back(enlarged_.bin[axis]);
    }
    std::vector<Coord> sides(axes_.size());
    for (int kind = 0; kind < enlarged_.kind_count(); ++kind) {
        const Kind& boxes = enlarged_.kinds[kind];
        reduced_.add_kind(boxes.count, boxes.floor_only && axes_.back() == axes - 1);
        for (int turn = 0; turn < boxes.turns; ++turn) {
            const Sides full = enlarged_.sides(kind, turn);
            std::ranges::transform(axes_, sides.begin(), [&](int axis) { return full[axis]; });
            reduced_.add_turn(sides);
        }
    }
}

Packing Reduction::lift(const Packing& packing) const {
    Packing lifted = slabs_;
    std::vector<Coord> corner(enlarged_.bin.size());
    std::vector<Coord> room = enlarged_.bin;
    for (std::size_t box = 0; box < packing.kind.size(); ++box) {
        for (std::size_t kept = 0; kept < axes_.size(); ++kept) {
            corner[axes_[kept]] = packing.low[box * axes_.size() + kept];
            room[axes_[kept]] = packing.size[box * axes_.size() + kept];
        }
        lifted.add(kinds_[packing.kind[box]], corner, room);
    }
    for (std::size_t box = 0; box < lifted.kind.size(); ++box) {
        const auto size = std::span(lifted.size).subspan(box * room.size(), room.size());
        int turn = 0;
        while (!within(original_.sides(lifted.kind[box], turn), size)) ++turn;
        std::ranges::copy(original_.sides(lifted.kind[box], turn), size.begin());
    }
    return lifted;
}

}  // namespace

Verdict search_reduced(const Question& question,
                       const std::function<Verdict(const Question&, Budget&, Packing&)>& search,
                       Budget& budget, Packing& packing) {
    const Reduction reduction = [&] {
        Budget share(budget, budget.left() / 2);
        return Reduction(question, share);
    }();
    if (reduction.refuted()) return Verdict::refuted;
    packing.clear();
    const Question& reduced = reduction.question();
    const Verdict verdict =
        reduced.kinds.empty() ? Verdict::fits : search(reduced, budget, packing);
    if (verdict == Verdict::fits) packing = reduction.lift(packing);
    return verdict;
}

}  // namespace bnp
