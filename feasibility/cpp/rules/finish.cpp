#include "rules/finish.hpp"

#include "rules/bearing.hpp"
#include "rules/order.hpp"
#include "rules/tally.hpp"

namespace bnp {
namespace {

bool admitted(const Cargo& cargo, const Hold& hold, const std::vector<Placed>& placed) {
    Tally tally(cargo, hold);
    for (const auto& [item, box] : placed) {
        const auto& sizes = cargo.items[item].orientations;
        if (!tally.takes(item) || !Box{{}, hold.size}.contains(box) ||
            std::ranges::find(sizes, box.size()) == sizes.end()) {
            return false;
        }
        tally.add(item);
    }
    return true;
}

void mirror(std::vector<Placed>& placed, int axis) {
    Coord reach = 0;
    for (const Placed& unit : placed) reach = std::max(reach, unit.box.high[axis]);
    for (auto& [item, box] : placed) {
        box.low[axis] = reach - std::exchange(box.high[axis], reach - box.low[axis]);
    }
}

// Mirroring all three axes only reverses a robot order, so four images stand for all eight.
bool sort_some_image_for_robot(std::vector<Placed>& placed) {
    for (const int axis : {0, 1, 0, 1}) {
        sort_upward(placed);
        if (sort_for_robot(placed)) return true;
        mirror(placed, axis);
    }
    return false;
}

bool put_in_order(const Cargo& cargo, std::vector<Placed>& placed) {
    if (cargo.pattern == Pattern::guillotine) return sort_by_cuts(placed);
    if (cargo.pattern == Pattern::general) {
        sort_upward(placed);
        // Not required, but then no box has to be pushed in behind or under another.
        sort_for_robot(placed);
        return true;
    }
    if (sort_some_image_for_robot(placed)) return true;
    if (cargo.stacking) return false;
    for (const int axis : {kUp, 0, 1}) settle(placed, axis);
    return sort_some_image_for_robot(placed);
}

bool stands_up(const Cargo& cargo, const std::vector<Placed>& placed) {
    if (!cargo.stacking) {
        return std::ranges::all_of(
            placed, [&](const Placed& unit) { return stands(cargo, placed, unit, {}); });
    }
    const Contacts contacts(placed);
    for (int unit = 0; unit < std::ssize(placed); ++unit) {
        if (!stands(cargo, placed, placed[unit], contacts.beneath(unit))) return false;
    }
    return bears(cargo, placed, contacts) == Answer::yes;
}

}  // namespace

bool finish(const Cargo& cargo, const Hold& hold, Load& load) {
    load.bin = hold.index;
    if (!admitted(cargo, hold, load.placed)) return false;
    if (cargo.must_rest() && !cargo.stacking) settle(load.placed, kUp);
    return put_in_order(cargo, load.placed) && stands_up(cargo, load.placed);
}

}  // namespace bnp
