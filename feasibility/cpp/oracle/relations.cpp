// CSPBIN: each pair of boxes gets a relation, "a ends before b starts" on some axis.
//
// Unlike the paper's, it branches only on pairs that overlap at their earliest positions, and bars
// a relation once its branch has failed, so that no packing is met twice. For a robot packing, a
// relation also says that a is loaded before b, and every pair needs one.
#include "oracle/bits.hpp"
#include "oracle/searches.hpp"

namespace bnp {
namespace {

// One box on one axis.
struct Slot {
    Coord head;    // the room that the boxes before it need
    Coord side;    // the least among the orientations that are left
    Coord tail;    // the room that the boxes after it need
    Mask earlier;  // closed under transitivity, like `later`
    Mask later;
    Mask barred;  // the boxes that it may not precede
};

struct Unit {
    int kind;
    Mask turns;
    Mask loaded_before;  // for a robot packing, closed under transitivity
    Mask open;           // the boxes of lower index that it has no relation with yet
};

struct Relation {
    int axis = -1;
    int first = 0;
    int second = 0;
};

class Relations {
  public:
    Relations(const Question& question, bool robot, Budget& budget)
        : question_(question),
          budget_(budget),
          robot_(robot),
          axes_(question.axes()),
          boxes_(static_cast<int>(question.boxes())) {
        slot_stack_.reserve(static_cast<std::size_t>(4) * axes_ * boxes_);
        unit_stack_.reserve(static_cast<std::size_t>(4) * boxes_);
        slot_stack_.resize(static_cast<std::size_t>(axes_) * boxes_);
        for (int kind = 0; kind < question.kind_count(); ++kind) add_kind(kind);
        enter(0);
        for (int box = 0; box < boxes_; ++box) {
            resize(box);
            at(axes_ - 1, box).barred = grounded_;
        }
    }

    Verdict run(Packing& packing) {
        if (!descend()) return budget_.exhausted() ? Verdict::unknown : Verdict::refuted;
        for (int box = 0; box < boxes_; ++box) {
            packing.kind.push_back(units_[box].kind);
            for (int axis = 0; axis < axes_; ++axis) {
                packing.low.push_back(at(axis, box).head);
                packing.size.push_back(at(axis, box).side);
            }
        }
        return Verdict::fits;
    }

  private:
    Slot& at(int axis, int box) { return slots_[axis * boxes_ + box]; }

    void add_kind(int index) {
        const Kind& kind = question_.kinds[index];
        for (int copy = 0; copy < kind.count; ++copy) {
            const int box = static_cast<int>(unit_stack_.size());
            unit_stack_.push_back({index, bits_below(kind.turns), 0, bits_below(box)});
            if (kind.floor_only) grounded_ |= bit(box);
            if (kind.turns > 1) turning_ |= bit(box);
            if (copy > 0) twins_ |= bit(box);
        }
        if (kind.count == 1 || twin_axis_ >= 0) return;
        // Equal boxes are numbered along the axis that takes the most of them.
        const Sides sides = question_.sides(index, 0);
        const auto row = [&](int axis) { return question_.bin[axis] / sides[axis]; };
        twin_axis_ = 0;
        for (int axis = 1; axis < axes_; ++axis) {
            if (row(axis) > row(twin_axis_)) twin_axis_ = axis;
        }
    }

    void enter(std::size_t depth) {
        depth_ = depth;
        slots_ = slot_stack_.data() + depth * axes_ * boxes_;
        units_ = unit_stack_.data() + depth * boxes_;
    }

    // Searches a copy of the state after `choose` has changed it. A packing is left in place.
    template <class Choice>
    bool branch(Choice choose) {
        const std::size_t depth = depth_;
        const int slots = axes_ * boxes_;
        if (unit_stack_.size() < (depth + 2) * boxes_) {
            slot_stack_.resize((depth + 2) * slots);
            unit_stack_.resize((depth + 2) * boxes_);
        }
        enter(depth + 1);
        std::copy_n(slots_ - slots, slots, slots_);
        std::copy_n(units_ - boxes_, boxes_, units_);
        if (choose() && descend()) return true;
        enter(depth);
        return false;
    }

    bool push_head(int axis, int box, Coord head) {
        Slot& slot = at(axis, box);
        slot.head = head;
        const Coord end = head + slot.side;
        if (end > question_.bin[axis] - slot.tail) return false;
        for (const int next : Members{slot.later}) {
            if (at(axis, next).head < end && !push_head(axis, next, end)) return false;
        }
        return true;
    }

    // Follows a `push_head` that succeeded, so no chain is too long.
    void push_tail(int axis, int box, Coord tail) {
        Slot& slot = at(axis, box);
        slot.tail = tail;
        for (const int next : Members{slot.earlier}) {
            if (at(axis, next).tail < tail + slot.side) push_tail(axis, next, tail + slot.side);
        }
    }

    bool allows(int axis, int first, int second) {
        const Slot& a = at(axis, first);
        const Slot& b = at(axis, second);
        return (a.head + a.side + b.side + b.tail <= question_.bin[axis]) &
               !has(a.barred | a.earlier | units_[first].loaded_before, second);
    }

    void load_in_order(int first, int second) {
        const Mask before = units_[first].loaded_before | bit(first);
        for (int box = 0; box < boxes_; ++box) {
            if (box == second || has(units_[box].loaded_before, second))
                units_[box].loaded_before |= before;
        }
    }

    bool impose(int axis, int first, int second) {
        if (!allows(axis, first, second)) return false;
        Slot& a = at(axis, first);
        Slot& b = at(axis, second);
        const Mask before = a.earlier | bit(first);
        const Mask after = b.later | bit(second);
        for (const int box : Members{before}) {
            if ((at(axis, box).barred & after) != 0) return false;
            at(axis, box).later |= after;
            units_[box].open &= ~after;
        }
        for (const int box : Members{after}) {
            at(axis, box).earlier |= before;
            units_[box].open &= ~before;
        }
        if (robot_) load_in_order(first, second);
        changed_ = true;
        if (b.head < a.head + a.side && !push_head(axis, second, a.head + a.side)) return false;
        if (a.tail < b.tail + b.side) push_tail(axis, first, b.tail + b.side);
        return true;
    }

    bool resize(int box) {
        const Unit& unit = units_[box];
        for (int axis = 0; axis < axes_; ++axis) {
            Coord least = question_.bin[axis];
            for (const int turn : Members{unit.turns}) {
                least = std::min(least, question_.sides(unit.kind, turn)[axis]);
            }
            Slot& slot = at(axis, box);
            if (least == slot.side) continue;
            slot.side = least;
            if (!push_head(axis, box, slot.head)) return false;
            push_tail(axis, box, slot.tail);
        }
        return true;
    }

    bool narrow(int box, Mask turns) {
        if ((units_[box].turns & ~turns) == 0) return true;
        changed_ = true;
        units_[box].turns &= turns;
        return units_[box].turns != 0 && resize(box);
    }

    bool filter_turns(int box) {
        Mask turns = units_[box].turns;
        for (const int turn : Members{turns}) {
            const Sides sides = question_.sides(units_[box].kind, turn);
            for (int axis = 0; axis < axes_; ++axis) {
                const Slot& slot = at(axis, box);
                if (slot.head + slot.tail > question_.bin[axis] - sides[axis]) turns &= ~bit(turn);
            }
        }
        return narrow(box, turns);
    }

    // Copies of a kind come in order of orientation, and then of loading or of place on one axis.
    bool order_twins(int first, int second) {
        if (!narrow(second, ~bits_below(lowest(units_[first].turns)))) return false;
        const Mask turns = units_[second].turns;
        if (!narrow(first, bits_below(static_cast<int>(std::bit_width(turns))))) return false;
        if (!std::has_single_bit(turns | units_[first].turns)) return true;
        if (robot_) {
            if (has(units_[first].loaded_before, second)) return false;
            load_in_order(first, second);
            return true;
        }
        Slot& a = at(twin_axis_, first);
        Slot& b = at(twin_axis_, second);
        b.barred |= a.barred | bit(first);
        if ((b.barred & b.later) != 0) return false;
        for (const int box : Members{a.earlier & ~b.earlier}) {
            if (!impose(twin_axis_, box, second)) return false;
        }
        for (const int box : Members{b.later & ~a.later}) {
            if (!impose(twin_axis_, first, box)) return false;
        }
        return true;
    }

    // Imposes a pair's only relation, and notes the pair if it is the one to branch on.
    bool revise(int a, int b) {
        int options = 0;
        bool overlap = true;
        for (int axis = 0; axis < axes_; ++axis) {
            options += int{allows(axis, a, b)} + int{allows(axis, b, a)};
            const Slot& p = at(axis, a);
            const Slot& q = at(axis, b);
            overlap &= (p.head < q.head + q.side) & (q.head < p.head + p.side);
        }
        if (options == 0) return false;
        if (options == 1) {
            const Relation only = roomiest(a, b);
            return impose(only.axis, only.first, only.second);
        }
        if ((overlap || robot_) && (b < pair_.second || (b == pair_.second && options < fewest_))) {
            pair_ = {a, b};
            fewest_ = options;
        }
        return true;
    }

    bool propagate() {
        do {
            changed_ = false;
            pair_ = {0, boxes_};
            for (const int box : Members{turning_}) {
                if (!std::has_single_bit(units_[box].turns) && !filter_turns(box)) return false;
            }
            for (const int box : Members{twins_}) {
                if (!order_twins(box - 1, box)) return false;
            }
            for (int b = 1; b < boxes_; ++b) {
                if (!budget_.spend(2 + std::popcount(units_[b].open) * axes_)) return false;
                for (const int a : Members{units_[b].open}) {
                    if (has(units_[b].open, a) && !revise(a, b)) return false;
                }
            }
        } while (changed_);
        return true;
    }

    Relation roomiest(int a, int b) {
        Relation best;
        double least = 2;
        for (int axis = 0; axis < axes_; ++axis) {
            for (const auto& [first, second] : {std::pair{a, b}, std::pair{b, a}}) {
                if (!allows(axis, first, second)) continue;
                const Slot& p = at(axis, first);
                const Slot& q = at(axis, second);
                const double used = 1.0 * (p.head + p.side + q.side + q.tail) / question_.bin[axis];
                if (used < least) best = {axis, first, second};
                least = std::min(least, used);
            }
        }
        return best;
    }

    // Whether the mirror image along this axis of any packing is a packing for this state too.
    bool symmetric(int axis) {
        if (robot_ || axis == twin_axis_ || (axis == axes_ - 1 && grounded_ != 0)) return false;
        const Slot* row = &at(axis, 0);
        return std::all_of(row, row + boxes_, [](const Slot& slot) { return slot.later == 0; });
    }

    int first_unturned() const {
        for (const int box : Members{turning_}) {
            if (!std::has_single_bit(units_[box].turns)) return box;
        }
        return boxes_;
    }

    bool descend() {
        while (budget_.spend(Work{boxes_} * axes_) && propagate()) {
            const auto [a, b] = pair_;
            if (const int box = first_unturned(); box < boxes_ && box <= b) {
                const Mask turn = bit(lowest(units_[box].turns));
                if (branch([&] { return narrow(box, turn); })) return true;
                if (!narrow(box, ~turn)) return false;
                continue;
            }
            if (b == boxes_) return true;
            const Relation next = roomiest(a, b);
            if (branch([&] { return impose(next.axis, next.first, next.second); })) return true;
            at(next.axis, next.first).barred |= bit(next.second);
            if (symmetric(next.axis)) at(next.axis, next.second).barred |= bit(next.first);
        }
        return false;
    }

    const Question& question_;
    Budget& budget_;
    const bool robot_;
    const int axes_;
    const int boxes_;
    Mask grounded_ = 0;
    Mask turning_ = 0;
    Mask twins_ = 0;  // the boxes that are of the same kind as the one before
    int twin_axis_ = -1;
    std::vector<Slot> slot_stack_;
    std::vector<Unit> unit_stack_;
    std::size_t depth_ = 0;
    Slot* slots_ = nullptr;
    Unit* units_ = nullptr;
    bool changed_ = false;
    std::pair<int, int> pair_;
    int fewest_ = 0;
};

}  // namespace

Verdict search_relations(const Question& question, Budget& budget, Packing& packing) {
    if (question.boxes() > kMaskBits) return Verdict::unknown;
    return Relations(question, false, budget).run(packing);
}

Verdict search_robot_relations(const Question& question, Budget& budget, Packing& packing) {
    if (question.boxes() > kMaskBits) return Verdict::unknown;
    return Relations(question, true, budget).run(packing);
}

}  // namespace bnp
