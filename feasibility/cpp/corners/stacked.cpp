#include "corners/stacked.hpp"

#include <numeric>

#include "core/random.hpp"
#include "corners/envelope.hpp"
#include "corners/footing.hpp"
#include "rules/finish.hpp"
#include "rules/order.hpp"
#include "rules/stack.hpp"
#include "rules/tally.hpp"

namespace bnp {
namespace {

constexpr int kMaxBoxes = 256;
constexpr Coord kMaxGridSide = 100'000;

// Places boxes by rising corner, floor first, so that each load is met in one order only.
class StackSearch {
  public:
    StackSearch(const Cargo& cargo, const Hold& hold, const Counts& counts,
                const std::vector<bool>& grounded)
        : cargo_(cargo), hold_(hold), stack_(cargo) {
        for (std::size_t i = 0; i < counts.size(); ++i) {
            Stock stock{counts[i].first, counts[i].second, grounded[i], {}, 0};
            for (const Size& size : cargo.items[stock.item].orientations) {
                if (fits_in(size, hold.size)) stock.turns.push_back(size);
            }
            boxes_ += stock.left;
            stock_.push_back(std::move(stock));
        }
    }

    // Tries only places in line with an edge of the bin or of another box, in ever longer runs.
    bool find_aligned(Budget& budget, Load& load) {
        Random random(1);
        for (Work work = Work{400} * boxes_, run = 0; !budget.exhausted();
             work += work / 4, ++run) {
            shuffle(random, run == 0 ? 0 : 3);
            Budget share(budget, work);
            if (extend(share, load)) return true;
            if (!share.exhausted()) break;
        }
        return false;
    }

    Verdict search_grid(Budget& budget, Load& load) {
        if (hopeless(budget.left())) return Verdict::unknown;
        whole_grid_ = true;
        doubt_ = false;
        if (extend(budget, load)) return Verdict::fits;
        return doubt_ || budget.exhausted() ? Verdict::unknown : Verdict::excluded;
    }

  private:
    struct Stock {
        int item;
        int left;
        bool grounded;
        std::vector<Size> turns;  // flattest first, until they are shuffled
        double rank;
    };

    // Boxes that need the floor come first, and those that can carry others; then large ones.
    void shuffle(Random& random, double noise) {
        for (Stock& stock : stock_) {
            const double role = stock.grounded ? 8 : cargo_.items[stock.item].stackable ? 1 : 0.1;
            stock.rank = role * rough_volume(stock.turns[0]) * (1 + noise * random.uniform());
            const int turn = noise > 0 ? random.below(static_cast<int>(stock.turns.size())) : 0;
            std::swap(stock.turns[0], stock.turns[turn]);
        }
        std::ranges::stable_sort(stock_, std::greater{}, &Stock::rank);
    }

    // Whether the places of just two boxes on the floor are too many to go through.
    bool hopeless(Work work) const {
        std::vector<double> places;
        for (const Stock& stock : stock_) {
            const Size& size = stock.turns[0];
            const double count = (hold_.size[0] - size[0] + 1.0) * (hold_.size[1] - size[1] + 1.0);
            places.insert(places.end(), stock.left, count);
        }
        places.push_back(1);
        std::ranges::sort(places, std::greater{});
        return places[0] * places[1] > static_cast<double>(work) ||
               std::max(hold_.size[0], hold_.size[1]) > kMaxGridSide;
    }

    bool extend(Budget& budget, Load& load) {
        if (stack_.size() == boxes_) return accept(budget, load);
        const Coord from = stack_.size() == 0 ? 0 : stack_.placed().back().box.low[kUp];
        for (Coord level = from; level < hold_.size[kUp] && has_room(level); level = above(level)) {
            for (Stock& stock : stock_) {
                if (stock.left == 0) continue;
                for (const Size& size : stock.turns) {
                    if (level + size[kUp] > hold_.size[kUp]) continue;
                    if (try_level(stock, size, level, budget, load)) return true;
                    if (budget.exhausted()) return false;
                }
            }
        }
        return false;
    }

    // The next top of a box.
    Coord above(Coord level) const {
        Coord next = hold_.size[kUp];
        for (const Placed& unit : stack_.placed()) {
            if (unit.box.high[kUp] > level) next = std::min(next, unit.box.high[kUp]);
        }
        return next;
    }

    // Whether all the boxes that are left could lie at this level or higher.
    bool has_room(Coord level) const {
        Wide room = volume({hold_.size[0], hold_.size[1], hold_.size[kUp] - level});
        for (const auto& [_, box] : stack_.placed()) {
            room -= Wide{shared_footprint(box, box)} * std::max(0, box.high[kUp] - level);
        }
        for (const Stock& stock : stock_) {
            if (stock.left == 0) continue;
            const auto low = [&](const Size& size) { return level + size[kUp] <= hold_.size[kUp]; };
            if ((stock.grounded && level > 0) || std::ranges::none_of(stock.turns, low))
                return false;
            room -= volume(stock.turns[0]) * stock.left;
        }
        return room >= 0;
    }

    std::vector<Coord> offsets(int axis, Coord side) const {
        const Coord last = hold_.size[axis] - side;
        if (whole_grid_) {
            std::vector<Coord> all(last + 1);
            std::iota(all.begin(), all.end(), 0);
            return all;
        }
        std::vector<Coord> found{0, last};
        for (const auto& [_, box] : stack_.placed()) {
            const Coord edge = box.high[axis];
            for (const Coord at : {box.low[axis], edge, edge - side, edge - side / 2}) {
                if (at > 0 && at < last) found.push_back(at);
            }
        }
        std::ranges::sort(found);
        found.erase(std::unique(found.begin(), found.end()), found.end());
        return found;
    }

    bool try_level(Stock& stock, const Size& size, Coord level, Budget& budget, Load& load) {
        const std::vector<Coord> xs = offsets(0, size[0]);
        const std::vector<Coord> ys = offsets(1, size[1]);
        budget.spend(10 + 3 * stack_.size() + (std::ssize(xs) + std::ssize(ys)) / 4);
        for (const Coord y : ys) {
            for (const Coord x : xs) {
                if (!budget.spend(1 + stack_.size() / 8)) return false;
                if (!push(stock.item, Box::at({x, y, level}, size), budget)) continue;
                --stock.left;
                const bool found = keeps_pattern(budget) && extend(budget, load);
                ++stock.left;
                stack_.pop();
                if (found) return true;
            }
        }
        return false;
    }

    bool push(int item, const Box& box, Budget& budget) {
        const std::vector<Placed>& placed = stack_.placed();
        if (!placed.empty() && !lower_first(placed.back().box.low, box.low)) return false;
        const auto in_the_way = [&](const Placed& unit) { return unit.box.overlaps(box); };
        if (std::ranges::any_of(placed, in_the_way)) return false;
        budget.spend(4 + stack_.size() / 4);
        const Answer answer = stack_.try_push(item, box);
        doubt_ |= answer == Answer::unknown;
        return answer == Answer::yes;
    }

    // A part of a robot or guillotine packing is one too.
    bool keeps_pattern(Budget& budget) const {
        if (cargo_.pattern == Pattern::general || stack_.size() < 3) return true;
        std::vector<Placed> placed = stack_.placed();
        budget.spend(Work{20} * stack_.size());
        return cargo_.pattern == Pattern::robot ? sort_for_robot(placed) : sort_by_cuts(placed);
    }

    bool accept(Budget& budget, Load& load) {
        load = {hold_.index, stack_.placed()};
        budget.spend(Work{50} * boxes_);
        const bool valid = finish(cargo_, hold_, load);
        doubt_ |= !valid;
        return valid;
    }

    const Cargo& cargo_;
    const Hold& hold_;
    Stack stack_;
    std::vector<Stock> stock_;
    int boxes_ = 0;
    bool whole_grid_ = false;
    bool doubt_ = false;  // whether a load was passed over that may be valid
};

}  // namespace

Verdict pack_stacked(const Cargo& cargo, const Hold& hold, const Counts& counts, Budget& budget,
                     Load& load) {
    Tally tally(cargo, hold);
    for (const auto& [item, count] : counts) {
        if (tally.room(item) < count) return Verdict::excluded;
        tally.add(item, count);
    }
    if (tally.units() > kMaxBoxes) return Verdict::unknown;
    const std::vector<bool> grounded = grounded_items(cargo, hold, counts, budget);
    Counts on_floor;
    for (std::size_t i = 0; i < counts.size(); ++i) {
        if (grounded[i]) on_floor.push_back(counts[i]);
    }
    if (!on_floor.empty()) {
        const bool all = on_floor == counts;
        Budget share(budget, budget.left() / (all ? 1 : 4));
        const Verdict verdict = pack_floor(cargo, hold, on_floor, share, load);
        if (verdict == Verdict::refuted) return Verdict::excluded;
        if (verdict == Verdict::fits && all && finish(cargo, hold, load)) return verdict;
    }
    StackSearch search(cargo, hold, counts, grounded);
    if (Budget share(budget, budget.left() / 2); search.find_aligned(share, load)) {
        return Verdict::fits;
    }
    return search.search_grid(budget, load);
}

}  // namespace bnp
