#include "rules/finish.hpp"

#include "rules/bearing.hpp"
#include "rules/order.hpp"
#include "rules/tally.hpp"

namespace bnp {
namespace {

// Beyond this an optional robot order would take most of the time.
constexpr std::size_t kMostSortedForLoader = 20'000;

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

// A robot order in layers or, in a hold as long as a container, in walls from the back.
bool sort_for_loader(std::vector<Placed>& placed, const Hold& hold) {
    sort_upward(placed);
    if (hold.size[0] > 2 * hold.size[1] && hold.size[0] > 2 * hold.size[kUp]) {
        std::ranges::stable_sort(placed, {}, [](const Placed& unit) { return unit.box.low[0]; });
    }
    return sort_for_robot(placed);
}

// Mirroring all three axes only reverses a robot order, so four images stand for all eight.
bool sort_some_image_for_robot(std::vector<Placed>& placed, const Hold& hold) {
    for (const int axis : {0, 1, 0, 1}) {
        if (sort_for_loader(placed, hold)) return true;
        mirror(placed, axis);
    }
    return false;
}

bool put_in_order(const Cargo& cargo, const Hold& hold, std::vector<Placed>& placed) {
    if (cargo.pattern == Pattern::guillotine) return sort_by_cuts(placed);
    if (cargo.pattern == Pattern::general) {
        // Not required, but then no box has to be pushed in behind or under another.
        if (placed.size() > kMostSortedForLoader || !sort_for_loader(placed, hold)) {
            sort_upward(placed);
        }
        return true;
    }
    if (sort_some_image_for_robot(placed, hold)) return true;
    if (cargo.stacking) return false;
    for (const int axis : {kUp, 0, 1}) settle(placed, axis);
    return sort_some_image_for_robot(placed, hold);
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
    return put_in_order(cargo, hold, load.placed) && stands_up(cargo, load.placed);
}

}  // namespace bnp
