// Hansen's on-line rule (section 6): of all items, corner points and orientations, take the one
// that adds least waste, and on ties the larger item.
#pragma once

#include "core/budget.hpp"
#include "corners/envelope.hpp"
#include "ruin/pattern_test.hpp"
#include "rules/stack.hpp"
#include "rules/tally.hpp"

namespace bnp {

// Where a unit goes: `bin` counts the open bins.
struct Step {
    int item;
    int bin;
    Box box;
};

class CornerBin {
  public:
    struct Choice {
        Wide waste;
        Wide volume;
        Step step;
    };

    CornerBin(const Cargo& cargo, const Hold& hold);

    // Replaces `best` if the item has a better place in this bin, which is open bin `index`.
    Work improve(int item, int index, std::optional<Choice>& best);

    void add(int item, const Box& box);

    const std::vector<Placed>& placed() const { return stack_.placed(); }

  private:
    const Cargo* cargo_;
    const Hold* hold_;
    Tally tally_;
    Stack stack_;
    PatternTest pattern_;
    Envelope envelope_;
};

// One bin by the rule, with `counts[type]` units in view. It is empty if no valid load came of it.
Load fill_by_least_waste(const Cargo& cargo, const Hold& hold, std::vector<int> counts,
                         Budget& budget);

}  // namespace bnp
