// CSPBIN's relations under clause learning. Each row of boxes that is too long for an axis becomes
// a clause, so a failure on one axis is not met again for every arrangement on the others.
#include "oracle/bits.hpp"
#include "oracle/clauses.hpp"
#include "oracle/searches.hpp"

namespace bnp {
namespace {

constexpr int kMostCliques = 40;
constexpr int kMostRelations = 1 << 15;

// One box on one axis.
struct Slot {
    Mask earlier = 0;
    Mask later = 0;
    Mask barred = 0;  // the boxes that it is known not to precede
    Mask apart = 0;
    Coord side = 0;  // the least among the orientations that are left
    Area head = 0;
    Area tail = 0;
    int previous = -1;  // its neighbours in the longest row through it
    int next = -1;
};

// What a variable says. `second` is an orientation for `turned`.
struct Meaning {
    enum : std::uint8_t { before, apart, turned } role;
    std::uint8_t first;
    std::uint8_t second;
    int axis;
};

int most_turns(const Question& question) {
    return std::ranges::max(question.kinds, {}, &Kind::turns).turns;
}

class Learning final : public Clauses {
  public:
    Learning(const Question& question, int boxes, Budget& budget)
        : Clauses(question.axes() * boxes * (3 * boxes - 1) / 2 + boxes * most_turns(question),
                  budget),
          question_(question),
          axes_(question.axes()),
          boxes_(boxes),
          slots_(static_cast<std::size_t>(axes_) * boxes),
          stale_(axes_, 1),
          order_(boxes) {
        for (int kind = 0; kind < question.kind_count(); ++kind) {
            kind_.insert(kind_.end(), question.kinds[kind].count, kind);
        }
        name_variables();
        for (int b = 0; b < boxes_; ++b) {
            require_turn(b);
            for (int a = 0; a < b; ++a) require_relation(a, b);
        }
        for (int axis = 0; axis < axes_; ++axis) break_symmetry(axis);
    }

    void write(Packing& packing) {
        packing.kind = kind_;
        for (int box = 0; box < boxes_; ++box) {
            for (int axis = 0; axis < axes_; ++axis) {
                packing.low.push_back(static_cast<Coord>(at(axis, box).head));
                packing.size.push_back(at(axis, box).side);
            }
        }
    }

  private:
    Slot& at(int axis, int box) { return slots_[axis * boxes_ + box]; }
    int turns(int box) const { return question_.kinds[kind_[box]].turns; }
    Coord side(int axis, int box, int turn) const {
        return question_.sides(kind_[box], turn)[axis];
    }

    Literal before(int axis, int a, int b) const { return 2 * ((axis * boxes_ + a) * boxes_ + b); }
    Literal apart(int axis, int a, int b) const {
        if (a > b) std::swap(a, b);
        return before(axes_, 0, 0) + axis * boxes_ * (boxes_ - 1) + b * (b - 1) + 2 * a;
    }
    Literal turned(int box, int turn) const {
        return apart(axes_, 0, 1) + 2 * (turn * boxes_ + box);
    }

    void name_variables() {
        meanings_.resize(turned(0, most_turns(question_)) / 2);
        for (std::uint8_t a = 0; a < boxes_; ++a) {
            for (std::uint8_t turn = 0; turn < turns(a); ++turn) {
                meanings_[turned(a, turn) / 2] = {Meaning::turned, a, turn, 0};
            }
            for (int axis = 0; axis < axes_; ++axis) {
                for (std::uint8_t b = 0; b < boxes_; ++b) {
                    meanings_[before(axis, a, b) / 2] = {Meaning::before, a, b, axis};
                    if (a < b) meanings_[apart(axis, a, b) / 2] = {Meaning::apart, a, b, axis};
                }
            }
        }
    }

    void require_turn(int box) {
        clause_.clear();
        for (int turn = 0; turn < turns(box); ++turn) {
            for (const Literal other : clause_)
                require({negated(other), negated(turned(box, turn))});
            clause_.push_back(turned(box, turn));
        }
        require(clause_);
        resize(box);
        for (int other = 0; other < boxes_ && question_.kinds[kind_[box]].floor_only; ++other) {
            if (other != box) require({negated(before(axes_ - 1, other, box))});
        }
    }

    void require_relation(int a, int b) {
        clause_.clear();
        for (int axis = 0; axis < axes_; ++axis) {
            const Literal either = apart(axis, a, b);
            const Literal forward = before(axis, a, b);
            const Literal backward = before(axis, b, a);
            if (at(axis, a).side + at(axis, b).side > question_.bin[axis]) {
                for (const Literal never : {either, forward, backward}) require({negated(never)});
            } else {
                require({negated(either), forward, backward});
                require({negated(forward), either});
                require({negated(backward), either});
                require({negated(forward), negated(backward)});
            }
            clause_.push_back(either);
        }
        require(clause_);
    }

    // Equal boxes are numbered along the longest axis, and mirror images along an axis are told
    // apart by one pair of boxes.
    void break_symmetry(int axis) {
        const bool numbers =
            axis == std::ranges::max_element(question_.bin) - question_.bin.begin();
        bool mirrors = axis < axes_ - 1 || !question_.has_floor();
        for (int b = 1; b < boxes_; ++b) {
            if (numbers && kind_[b - 1] == kind_[b]) order_twins(axis, b - 1, b);
            for (int a = 0; a < b && mirrors; ++a) {
                const bool renumbered =
                    numbers &&
                    question_.kinds[kind_[a]].count + question_.kinds[kind_[b]].count > 2;
                if (renumbered || at(axis, a).side + at(axis, b).side > question_.bin[axis])
                    continue;
                require({negated(before(axis, b, a))});
                mirrors = false;
            }
        }
    }

    void order_twins(int axis, int a, int b) {
        require({negated(before(axis, b, a))});
        for (int other = 0; other < boxes_; ++other) {
            if (other == a || other == b) continue;
            require({negated(before(axis, other, a)), before(axis, other, b)});
            if (turns(a) == 1) require({negated(before(axis, b, other)), before(axis, a, other)});
        }
    }

    void resize(int box) {
        for (int axis = 0; axis < axes_; ++axis) {
            Coord least = 0;
            for (int turn = 0; turn < turns(box); ++turn) {
                const Coord offered = side(axis, box, turn);
                if (!holds(negated(turned(box, turn))) && (least == 0 || offered < least))
                    least = offered;
            }
            if (least != at(axis, box).side) stale_[axis] = 1;
            at(axis, box).side = least;
        }
    }

    void toggle(Literal literal) override {
        const auto [role, a, b, axis] = meanings_[literal / 2];
        if (literal % 2 == 1) {
            if (role == Meaning::before) at(axis, a).barred ^= bit(b);
            if (role == Meaning::turned) resize(a);
        } else if (role == Meaning::before) {
            at(axis, a).later ^= bit(b);
            at(axis, b).earlier ^= bit(a);
            stale_[axis] = 1;
        } else if (role == Meaning::apart) {
            at(axis, a).apart ^= bit(b);
            at(axis, b).apart ^= bit(a);
        }
    }

    bool follow(Literal literal) override {
        const auto [role, a, b, axis] = meanings_[literal / 2];
        if (literal % 2 == 1 || role == Meaning::turned) return true;
        if (role == Meaning::apart) {
            cliques_left_ = kMostCliques;
            const Slot& p = at(axis, a);
            const Slot& q = at(axis, b);
            return grow(axis, bit(a) | bit(b), p.side + q.side, p.apart & q.apart,
                        (p.apart ^ q.apart) & ~bit(a) & ~bit(b));
        }
        for (const int c : Members{at(axis, b).later & ~at(axis, a).later & ~bit(a)}) {
            if (!chain(axis, a, b, c)) return false;
        }
        for (const int c : Members{at(axis, a).earlier & ~at(axis, b).earlier & ~bit(b)}) {
            if (!chain(axis, c, a, b)) return false;
        }
        return true;
    }

    bool chain(int axis, int a, int b, int c) {
        because(before(axis, a, b));
        because(before(axis, b, c));
        return imply(before(axis, a, c));
    }

    void because_side(int axis, int box) {
        for (int turn = 0; turn < turns(box); ++turn) {
            if (side(axis, box, turn) < at(axis, box).side) because(negated(turned(box, turn)));
        }
    }

    // Boxes that are pairwise apart form a row in some order. `common` are apart from all of the
    // clique, and `near` from all but one. If one more would be too long, a pair must overlap.
    bool grow(int axis, Mask clique, Area length, Mask common, Mask near) {
        const Area room = question_.bin[axis] - length;
        budget_.spend(2 + std::popcount(common | near) / 3);
        for (const int box : Members{common | near}) {
            if (at(axis, box).side <= room) continue;
            const Mask missing = clique & ~at(axis, box).apart;
            const Literal pair = apart(axis, box, lowest(missing != 0 ? missing : clique));
            near &= ~bit(box);
            if (holds(negated(pair))) continue;
            for (const int b : Members{clique | bit(box)}) {
                because_side(axis, b);
                for (const int a : Members{(clique | bit(box)) & bits_below(b)}) {
                    if (apart(axis, a, b) != pair) because(apart(axis, a, b));
                }
            }
            if (!imply(negated(pair))) return false;
        }
        for (const int box : Members{common}) {
            if (--cliques_left_ < 0) break;
            common &= ~bit(box);
            const Slot& slot = at(axis, box);
            if (!grow(axis, clique | bit(box), length + slot.side, common & slot.apart,
                      (near & slot.apart) | (common & ~slot.apart))) {
                return false;
            }
        }
        return true;
    }

    // The relations are transitive here, so the number of predecessors gives a topological order.
    void measure(int axis) {
        Slot* row = &at(axis, 0);
        for (int box = 0; box < boxes_; ++box)
            order_[box] = std::popcount(row[box].earlier) * kMaskBits + box;
        std::ranges::sort(order_);
        const auto extend = [&](Mask neighbours, Area Slot::* room, int Slot::* link, Slot& slot) {
            slot.*room = 0;
            slot.*link = -1;
            for (const int other : Members{neighbours}) {
                if (row[other].*room + row[other].side <= slot.*room) continue;
                slot.*room = row[other].*room + row[other].side;
                slot.*link = other;
            }
        };
        for (int rank = 0; rank < boxes_; ++rank) {
            Slot& early = row[order_[rank] % kMaskBits];
            Slot& late = row[order_[boxes_ - 1 - rank] % kMaskBits];
            extend(early.earlier, &Slot::head, &Slot::previous, early);
            extend(late.later, &Slot::tail, &Slot::next, late);
        }
        stale_[axis] = 0;
        budget_.spend(8 * boxes_ + boxes_ * boxes_ / 2);
    }

    // Names the rows before `first` and after `last`, only as far as it takes to pass `room`.
    void because_rows(int axis, int first, int last, Area room) {
        for (int box = first; room >= 0 && at(axis, box).previous >= 0;) {
            const int previous = at(axis, box).previous;
            because(before(axis, previous, box));
            because_side(axis, box = previous);
            room -= at(axis, box).side;
        }
        for (int box = last; room >= 0 && at(axis, box).next >= 0;) {
            const int next = at(axis, box).next;
            because(before(axis, box, next));
            because_side(axis, box = next);
            room -= at(axis, box).side;
        }
    }

    bool bar_long_rows(int axis, int a) {
        const Area length = question_.bin[axis];
        const Slot& p = at(axis, a);
        for (const int b : Members{bits_below(boxes_) & ~(p.barred | p.earlier | bit(a))}) {
            const Slot& q = at(axis, b);
            if (p.head + p.side + q.side + q.tail <= length) continue;
            because_side(axis, a);
            because_side(axis, b);
            because_rows(axis, a, b, length - p.side - q.side);
            if (!imply(negated(before(axis, a, b)))) return false;
        }
        for (int turn = 0; turn < turns(a); ++turn) {
            const Area room = length - side(axis, a, turn);
            if (p.head + p.tail <= room || holds(negated(turned(a, turn)))) continue;
            because_rows(axis, a, a, room);
            return imply(negated(turned(a, turn))) && (stale_[axis] = 1) != 0;
        }
        return true;
    }

    // Stops at a box that loses an orientation, since the rows must then be measured again.
    bool deduce() override {
        for (int axis = 0; axis < axes_; ++axis) {
            if (stale_[axis] == 0) continue;
            measure(axis);
            for (int box = 0; box < boxes_; ++box) {
                if (!bar_long_rows(axis, box)) return false;
                if (stale_[axis] != 0) return true;
            }
        }
        return true;
    }

    Literal choose() override {
        budget_.spend(Work{boxes_} * boxes_);
        for (int axis = 0; axis < axes_; ++axis) {
            if (stale_[axis] != 0) measure(axis);
        }
        Literal best = kNone;
        double most = -1;
        for (int b = 0; b < boxes_; ++b) {
            for (int turn = 0; turn < turns(b); ++turn) {
                const Literal literal = turned(b, turn);
                if (open(literal) && activity(literal) > most) most = activity(best = literal);
            }
            for (int a = 0; a < b; ++a) {
                if (!collide(a, b)) continue;
                double total = 0;
                for (int axis = 0; axis < axes_; ++axis) {
                    total += activity(apart(axis, a, b)) + activity(before(axis, a, b)) +
                             activity(before(axis, b, a));
                }
                if (total > most) best = relation_for(a, b);
                most = std::max(most, total);
            }
        }
        return best;
    }

    bool collide(int a, int b) {
        for (int axis = 0; axis < axes_; ++axis) {
            const Slot& p = at(axis, a);
            const Slot& q = at(axis, b);
            if (p.head + p.side <= q.head || q.head + q.side <= p.head) return false;
        }
        return true;
    }

    // The relation that the pair had last, or else the one that leaves most room.
    Literal relation_for(int a, int b) {
        Literal best = kNone;
        double least = 2;
        for (int axis = 0; axis < axes_; ++axis) {
            for (const auto& [first, second] : {std::pair{a, b}, std::pair{b, a}}) {
                const Literal literal = before(axis, first, second);
                if (!open(literal)) continue;
                const Slot& p = at(axis, first);
                const Slot& q = at(axis, second);
                const auto row = static_cast<double>(p.head + p.side + q.side + q.tail);
                const double used = row / question_.bin[axis] - (held_last(literal) ? 1 : 0);
                if (best == kNone || used < least) best = literal;
                least = std::min(least, used);
            }
        }
        return best;
    }

    const Question& question_;
    const int axes_;
    const int boxes_;
    std::vector<int> kind_;
    std::vector<Meaning> meanings_;
    std::vector<Slot> slots_;
    std::vector<char> stale_;  // by axis: whether heads and tails are out of date
    std::vector<int> order_;
    std::vector<Literal> clause_;
    int cliques_left_ = 0;
};

}  // namespace

Verdict search_learning(const Question& question, Budget& budget, Packing& packing) {
    const std::int64_t boxes = question.boxes();
    if (boxes > kMaskBits || boxes * boxes * question.axes() > kMostRelations)
        return Verdict::unknown;
    Learning learning(question, static_cast<int>(boxes), budget);
    const Verdict verdict = learning.solve();
    if (verdict == Verdict::fits) learning.write(packing);
    return verdict;
}

}  // namespace bnp
