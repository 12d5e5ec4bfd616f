// A bin that is loaded once and for all, box by box, each on the floor or on earlier boxes.
#pragma once

#include "core/random.hpp"
#include "ruin/open_bin.hpp"

namespace bnp {

// What the bays of one conveyor share.
struct Yard {
    explicit Yard(const Cargo& cargo)
        : cargo(cargo),
          // Under `robot` a box takes all the space between it and the origin, which is enough.
          pattern(cargo.pattern == Pattern::guillotine ? cargo.pattern : Pattern::general) {}

    const Cargo& cargo;
    PatternTest pattern;
    Carver carver{Extent::of(Lanes{} + 1)};
    Random random{0};
    Work work = 0;
    std::vector<Box> supporters;
};

class Bay {
  public:
    Bay(Yard& yard, const Hold& hold);

    // Returns whether it has a place with a lower score than `best`, which it then replaces.
    // Each score is raised at random by up to `noise`.
    bool improve(int item, float noise, Spot& best);

    void add(int item, const Box& box);

    const Hold& hold() const { return *hold_; }
    const std::vector<Placed>& placed() const { return stack_.placed(); }
    double fill() const { return volume_ / rough_volume(hold_->size); }

  private:
    void find_supporters(int space);
    bool improve_in(const Box& space, int item, const Size& size, float noise, Spot& best);
    float score(const Box& space, const Box& box) const;

    Yard* yard_;
    const Hold* hold_;
    Tally tally_;
    Stack stack_;
    SpaceList spaces_;
    double volume_ = 0;
};

}  // namespace bnp
