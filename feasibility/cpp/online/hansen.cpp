#include "online/hansen.hpp"

#include "rules/finish.hpp"

namespace bnp {

CornerBin::CornerBin(const Cargo& cargo, const Hold& hold)
    : cargo_(&cargo),
      hold_(&hold),
      tally_(cargo, hold),
      stack_(cargo),
      // Corner points give a robot order anyway.
      pattern_(cargo.pattern == Pattern::guillotine ? cargo.pattern : Pattern::general),
      envelope_(hold.size) {}

Work CornerBin::improve(int item, int index, std::optional<Choice>& best) {
    Work work = 2;
    const auto& sizes = cargo_->items[item].orientations;
    const Wide bulk = volume(sizes[0]);
    const auto beats_best = [&](Wide waste) {
        return !best || waste < best->waste || (waste == best->waste && bulk > best->volume);
    };
    if (!tally_.takes(item)) return work;
    for (const Size& corner : envelope_.corners()) {
        if (!beats_best(0)) break;
        for (const Size& size : sizes) {
            const Box box = Box::at(corner, size);
            ++work;
            if (!fits_in(box.high, hold_->size)) continue;
            work += 10 + 2 * std::ssize(envelope_.corners());
            const Wide waste = envelope_.growth(box) - bulk;
            if (!beats_best(waste)) continue;
            work += 5 + stack_.size() / 4;
            if (stack_.allows(item, box) == Answer::yes && pattern_.passes(placed(), box, work)) {
                best = {waste, bulk, {item, index, box}};
            }
        }
    }
    return work;
}

void CornerBin::add(int item, const Box& box) {
    tally_.add(item);
    stack_.push(item, box);
    envelope_.add(box);
}

Load fill_by_least_waste(const Cargo& cargo, const Hold& hold, std::vector<int> counts,
                         Budget& budget) {
    CornerBin bin(cargo, hold);
    while (budget.spend(20 + std::ssize(bin.placed()) / 4 + cargo.types() / 8)) {
        std::optional<CornerBin::Choice> best;
        for (int item = 0; item < cargo.types(); ++item) {
            if (counts[item] > 0 && !budget.spend(bin.improve(item, 0, best))) break;
        }
        if (!best) break;
        bin.add(best->step.item, best->step.box);
        --counts[best->step.item];
    }
    Load load{hold.index, bin.placed()};
    if (!finish(cargo, hold, load)) load.placed.clear();
    return load;
}

}  // namespace bnp
