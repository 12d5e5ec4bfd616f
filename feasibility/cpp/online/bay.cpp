#include "online/bay.hpp"

namespace bnp {

Bay::Bay(Yard& yard, const Hold& hold)
    : yard_(&yard), hold_(&hold), tally_(yard.cargo, hold), stack_(yard.cargo) {
    spaces_.reset(hold.size);
}

void Bay::find_supporters(int space) {
    const Box room = spaces_[space].box();
    yard_->supporters.clear();
    if (room.low[kUp] == 0) {
        yard_->supporters.push_back(room);
        return;
    }
    Area& footing = spaces_.footing(space) = 0;
    for (const auto& [item, box] : placed()) {
        if (box.high[kUp] != room.low[kUp] || !yard_->cargo.items[item].stackable) continue;
        if (const Area area = shared_footprint(box, room)) {
            yard_->supporters.push_back(box);
            footing += area;
        }
    }
    yard_->work += 3 + stack_.size() / 5;
}

// Near the origin, with no gap behind it and much room before it. The weights are from trials.
float Bay::score(const Box& space, const Box& box) const {
    const auto share = [&](Coord length, int axis) {
        return static_cast<float>(length) / static_cast<float>(hold_->size[axis]);
    };
    float score = 0.2F * share(box.low[kUp], kUp);
    for (const int axis : {0, 1}) {
        score += 1.2F * share(box.low[axis], axis) +
                 1.5F * share(box.low[axis] - space.low[axis], axis) -
                 0.3F * share(space.high[axis] - box.high[axis], axis);
    }
    return score;
}

bool Bay::improve(int item, float noise, Spot& best) {
    const Cargo& cargo = yard_->cargo;
    const ItemType& type = cargo.items[item];
    yard_->work += 4 + spaces_.size() * (1 + std::ssize(type.orientations)) / 6;
    if (!tally_.takes(item)) return false;
    bool improved = false;
    spaces_.each_holding(Extent::needed_by(type), [&](int space) {
        const Box room = spaces_[space].box();
        const Area& footing = spaces_.footing(space);
        if (footing == 0 || (type.floor_only && room.low[kUp] > 0)) return;
        bool surveyed = false;
        for (const Size& size : type.orientations) {
            if (!fits_in(size, room.size())) continue;
            if (footing > 0 && !enough_support(cargo, {{}, size}, footing, cargo.min_supporters)) {
                continue;
            }
            if (!std::exchange(surveyed, true)) find_supporters(space);
            improved |= improve_in(room, item, size, noise, best);
        }
    });
    return improved;
}

// Tries the box flush with the near and the far edges of each supporter.
bool Bay::improve_in(const Box& space, int item, const Size& size, float noise, Spot& best) {
    const auto& supporters = yard_->supporters;
    const int count = static_cast<int>(supporters.size());
    const bool on_floor = space.low[kUp] == 0;
    const float raise = noise * static_cast<float>(yard_->random.uniform());
    bool improved = false;
    Box box{};
    for (int anchor = 0; anchor < (on_floor ? 1 : 2 * count); ++anchor) {
        const Box& guide = supporters[anchor / 2];
        Size corner{0, 0, space.low[kUp]};
        for (const int axis : {0, 1}) {
            const Coord flush = anchor % 2 == 0 ? guide.low[axis] : guide.high[axis] - size[axis];
            corner[axis] = std::clamp(flush, space.low[axis], space.high[axis] - size[axis]);
        }
        if (anchor > 0 && corner == box.low) continue;
        box = Box::at(corner, size);
        Area area = 0;
        for (const Box& supporter : supporters) area += shared_footprint(supporter, box);
        yard_->work += 4 + count / 2;
        if (!on_floor && !enough_support(yard_->cargo, box, area, count)) continue;
        const float overhang =
            1 - static_cast<float>(area) / static_cast<float>(Area{size[0]} * size[1]);
        const Spot spot{box, score(space, box) + overhang / 2 + raise};
        if (spot.score >= best.score) continue;
        yard_->work += 15 + stack_.size() / 2;
        if (stack_.allows(item, box) == Answer::yes &&
            yard_->pattern.passes(placed(), box, yard_->work)) {
            best = spot;
            improved = true;
        }
    }
    return improved;
}

void Bay::add(int item, const Box& box) {
    tally_.add(item);
    stack_.push(item, box);
    volume_ += rough_volume(box.size());
    const bool shadows = yard_->cargo.pattern == Pattern::robot;
    yard_->work +=
        15 + stack_.size() / 2 + yard_->carver.occupy(spaces_, shadows ? Box{{}, box.high} : box);
    spaces_.forget_footings(box.high[kUp]);
}

}  // namespace bnp
