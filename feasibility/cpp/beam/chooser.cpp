#include "beam/chooser.hpp"

#include <bit>
#include <utility>

namespace bnp::beam {
namespace {

constexpr auto kBetter = [](const Choice& a, const Choice& b) { return a.score > b.score; };

// Whether a robot must place `a` before `b`, since `a` is beyond `b` along no axis.
bool precedes(const Box& a, const Box& b) {
    return ((a.low[0] - b.high[0]) & (a.low[1] - b.high[1]) & (a.low[2] - b.high[2])) < 0;
}

}  // namespace

Chooser::Chooser(const Catalogue& catalogue, int patience, Work& work)
    : catalogue_(catalogue),
      stock_(catalogue.stock),
      patience_(patience),
      work_(work),
      surfaces_(stock_) {
    Wide weight = 0;
    std::int64_t units = 0;
    for (const Kind& kind : stock_.kinds) {
        weight += Wide{kind.weight} * kind.limit;
        units += kind.limit;
    }
    screened_ = weight > stock_.max_weight || units > stock_.hold.max_items || stock_.floor_only ||
                !stock_.groups.empty();
}

std::span<const Choice> Chooser::best(State& state, const Corner& corner, int wanted) {
    state_ = &state;
    wanted_ = wanted;
    choices_.clear();
    tops_.clear();
    to_beat_ = -1;
    if (stock_.cargo.stacking && corner.room.low[kUp] > 0) {
        try_supported_corners(corner);
    } else {
        scan(corner);
    }
    std::sort_heap(choices_.begin(), choices_.end(), kBetter);
    return choices_;
}

// A space may reach far over what bears it, so the corners of the tops are tried as well as its
// own.
void Chooser::try_supported_corners(const Corner& corner) {
    constexpr std::size_t kMostTops = 4;
    if (!find_tops(corner.room)) return;
    tried_.clear();
    for (int turn = 0; turn < 4 && (choices_.empty() || wanted_ > 1); ++turn) {
        std::array<bool, 3> flipped = corner.flipped;
        if (turn % 2 == 1) flipped[0] = !flipped[0];
        if (turn / 2 == 1) flipped[1] = !flipped[1];
        try_corner_on(corner.room, corner.room, flipped);
        for (std::size_t k = 0; k < std::min(tops_.size(), kMostTops); ++k) {
            try_corner_on(tops_[k], corner.room, flipped);
        }
    }
}

bool Chooser::find_tops(const Box& room) {
    Area area = 0;
    work_ += 1 + static_cast<Work>(state_->piles.size() / 6);
    for (const Pile& pile : state_->piles) {
        if (pile.box.high[kUp] != room.low[kUp] || pile.spare_pressure < 0) continue;
        const Area shared = shared_footprint(pile.box, room);
        if (shared == 0) continue;
        area += shared;
        tops_.push_back(pile.box);
        if (stock_.cargo.min_supporters < 2) continue;
        // An empty top, whose corners lie half a unit in, where a box straddles the joints.
        Box inner = pile.box;
        for (int axis = 0; axis < 2; ++axis) {
            inner.low[axis] += pile.unit[axis] / 2;
            inner.high[axis] -= pile.unit[axis] / 2;
        }
        tops_.push_back(inner);
    }
    const Area least_base = Area{stock_.least[0]} * stock_.least[1];
    return area > 0 && Wide{area} * 1'000'000 >= Wide{least_base} * stock_.cargo.min_support;
}

void Chooser::try_corner_on(const Box& top, const Box& room, const std::array<bool, 3>& flipped) {
    for (int clipped = 3; clipped > 0; --clipped) {
        Corner corner{room, flipped};
        for (int axis = 0; axis < 2; ++axis) {
            if ((clipped >> axis & 1) == 0) continue;
            if (flipped[axis]) {
                corner.room.high[axis] = std::min(room.high[axis], top.high[axis]);
            } else {
                corner.room.low[axis] = std::max(room.low[axis], top.low[axis]);
            }
        }
        work_ += 1;
        if (!fits_in(stock_.least, corner.room.size())) continue;
        if (std::ranges::find(tried_, corner) != tried_.end()) continue;
        tried_.push_back(corner);
        scan(corner);
    }
}

void Chooser::scan(const Corner& corner) {
    corner_ = corner;
    room_ = corner.room.size();
    gathered_ = false;
    for (int axis = 0; axis < 3; ++axis) per_length_[axis] = 1 / static_cast<float>(room_[axis]);
    const Word* const in_stock = state_->in_stock.data();
    const Word* const along_x = catalogue_.within(0, room_[0]);
    const Word* const along_y = catalogue_.within(1, room_[1]);
    const Word* const along_z = catalogue_.within(2, room_[2]);
    const int first = catalogue_.first_word(rough_volume(room_));
    int word = first;
    int seen = 0;
    for (int end = catalogue_.words(); word < end; ++word) {
        Word found = in_stock[word] & along_x[word] & along_y[word] & along_z[word];
        for (; found != 0; found &= found - 1) {
            const Catalogue::Entry& entry = catalogue_[64 * word + std::countr_zero(found)];
            if (entry.merit <= to_beat_ || (++seen > patience_ && to_beat_ >= 0)) {
                end = 0;
                break;
            }
            if (!fits_in(entry.size, room_)) continue;
            if (screened_ && !allowed(catalogue_.blocks[entry.block])) continue;
            if (entry.tiled) {
                queue_tilings(entry);
            } else {
                queue(entry.block, entry.size, entry.merit);
            }
        }
    }
    if (queued_ > 0) score_queue();
    work_ += 5 + (word - first) / 6 + seen;
}

bool Chooser::allowed(const Block& block) const {
    return block.weight <= state_->weight_left && block.units <= state_->units_left &&
           (!block.floor_only || corner_.room.low[kUp] == 0) &&
           (state_->open_group < 0 || block.group == state_->open_group);
}

// The largest tilings that room and stock allow, and for the beam some that stop short.
void Chooser::queue_tilings(const Catalogue::Entry& entry) {
    constexpr int kMostRowsShort = 8;
    const Block& block = catalogue_.blocks[entry.block];
    const int kind = catalogue_.blocks.needs(block)[0].kind;
    int most = std::min(state_->left[kind], state_->units_left) / block.units;
    if (block.weight > 0) {
        most = static_cast<int>(std::min<Weight>(most, state_->weight_left / block.weight));
    }
    Size full = copies_in(room_, block.size);
    for (int axis = 0; axis < 3; ++axis) full[axis] = std::min(full[axis], block.most_copies[axis]);
    const auto add = [&](const Size& copies) {
        work_ += 3;
        queue(entry.block, times(block.size, copies),
              catalogue_.merit(entry, rough_volume(copies)));
    };
    const auto add_within_stock = [&](const Size& wanted) {
        if (volume(wanted) <= most) return add(wanted);
        std::array<int, 3> order{0, 1, 2};
        std::array<Size, 6> added{};
        auto* end = added.begin();
        do {
            Size copies;
            for (int rest = most; const int axis : order) {
                copies[axis] = std::min(wanted[axis], rest);
                rest /= copies[axis];
            }
            if (std::find(added.begin(), end, copies) == end) add(*end++ = copies);
        } while (std::ranges::next_permutation(order).found);
    };
    add_within_stock(full);
    if (!tops_.empty()) {
        // What is beneath may be narrower than the room, or bear no more than one course.
        Size borne = full;
        for (int axis = 0; axis < 2; ++axis) {
            const Coord span = shared_span(tops_[0], corner_.room, axis);
            borne[axis] = std::clamp(span / block.size[axis], 1, full[axis]);
        }
        if (borne != full) add_within_stock(borne);
        if (stock_.bearing && borne[kUp] > 1) add_within_stock({borne[0], borne[1], 1});
        if (borne != kOnce) add(kOnce);
    }
    for (int axis = 0; axis < 3 && wanted_ > 1; ++axis) {
        Size fewer = full;
        while (--fewer[axis] >= std::max(1, full[axis] - kMostRowsShort)) add_within_stock(fewer);
    }
}

inline void Chooser::queue(int block, const Size& size, float merit) {
    float bound = merit;
    for (int axis = 0; axis < 3; ++axis) {
        bound *= 1 - stock_.waste(axis, room_[axis] - size[axis]) * per_length_[axis];
        sides_[axis][queued_] = static_cast<float>(size[axis]);
    }
    if (stock_.bearing && catalogue_.blocks[block].bare_top) {
        bound *= static_cast<float>(size[kUp]) * per_length_[kUp];
    }
    bounds_[queued_] = bound;
    sizes_[queued_] = size;
    blocks_[queued_] = block;
    queued_ += bound > to_beat_ ? 1 : 0;
    if (queued_ == kBatch) score_queue();
}

void Chooser::score_queue() {
    const int count = std::exchange(queued_, 0);
    if (!std::exchange(gathered_, true)) {
        surfaces_.gather(corner_, state_->moves);
        surfaces_.gather_tops(corner_, tops_);
        work_ += 5 + static_cast<Work>(state_->moves.size() / 4) + 2 * surfaces_.size();
    }
    Column scores;
    surfaces_.cover(sides_, count, scores);
    for (int k = 0; k < kBatch; ++k) {
        const float squared = scores[k] * scores[k];
        scores[k] = bounds_[k] * squared * squared;
    }
    if (!tops_.empty()) {
        Column areas;
        surfaces_.support(sides_, count, areas);
        const float share = static_cast<float>(stock_.cargo.min_support) * 0.9999e-6F;
        for (int k = 0; k < kBatch; ++k) {
            if (areas[k] <= share * sides_[0][k] * sides_[1][k]) scores[k] = -1;
        }
    }
    work_ += 6 + surfaces_.size() / 2;
    // The best go first, to spare the others the checks of the rules.
    for (;;) {
        const auto k = std::max_element(scores.begin(), scores.begin() + count) - scores.begin();
        if (scores[k] <= to_beat_) return;
        offer({corner_.place(sizes_[k]), blocks_[k]}, std::exchange(scores[k], -1));
    }
}

void Chooser::offer(const Move& move, float score) {
    work_ += 3;
    if (stock_.cargo.stacking) {
        const auto same = [&](const Choice& choice) {
            return choice.move.block == move.block && choice.move.box == move.box;
        };
        work_ += static_cast<Work>(choices_.size() / 8);
        if (std::ranges::any_of(choices_, same)) return;
        pieces_.clear();
        catalogue_.blocks.unpack(catalogue_.blocks[move.block], move.box, pieces_);
        if (!pile_up(stock_, pieces_, state_->piles, false, work_)) return;
    }
    if (stock_.cargo.pattern == Pattern::robot && !keeps_robot_order(move.box)) return;
    if (choices_.size() == wanted_) {
        std::pop_heap(choices_.begin(), choices_.end(), kBetter);
        choices_.pop_back();
    }
    choices_.push_back({move, score});
    std::push_heap(choices_.begin(), choices_.end(), kBetter);
    if (choices_.size() == wanted_) to_beat_ = choices_.front().score;
}

// There is a robot order unless some block must come both after and before the new one.
bool Chooser::keeps_robot_order(const Box& box) {
    later_.clear();
    unordered_.clear();
    for (const Move& move : state_->moves) {
        (precedes(box, move.box) ? later_ : unordered_).push_back(move.box);
    }
    work_ += 1 + static_cast<Work>(state_->moves.size() / 2);
    while (!later_.empty()) {
        const Box after = later_.back();
        later_.pop_back();
        work_ += 1 + static_cast<Work>(unordered_.size() / 4);
        for (std::size_t k = unordered_.size(); k-- > 0;) {
            if (!precedes(after, unordered_[k])) continue;
            if (precedes(unordered_[k], box)) return false;
            later_.push_back(unordered_[k]);
            unordered_[k] = unordered_.back();
            unordered_.pop_back();
        }
    }
    return true;
}

}  // namespace bnp::beam
