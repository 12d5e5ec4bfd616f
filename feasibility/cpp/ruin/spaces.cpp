#include "ruin/spaces.hpp"

namespace bnp {
namespace {

// The faces of `inner` beyond which `outer` has at least `gap` to spare.
unsigned faces_with_room(const Block& outer, const Block& inner, Lanes gap) {
    return ~(negatives(inner.low - outer.low - gap) | negatives(outer.high - inner.high - gap)
                                                          << 4U);
}

// The part of a space that lies beyond one face of a box.
Block beyond(const Block& space, const Block& box, int face) {
    const Lanes axis = Lanes{0, 1, 2, 3} == face % 4;
    if (face < 4) return {space.low, axis ? box.low : space.high};
    return {axis ? box.high : space.low, space.high};
}

}  // namespace

Extent Extent::needed_by(const ItemType& type) {
    Extent need = of(lanes(type.orientations[0], 0));
    for (const Size& size : type.orientations)
        need.sides = smaller(need.sides, of(lanes(size, 0)).sides);
    return need;
}

// Makes pieces at the given faces only. A piece can lie only within another at the same face, or
// within a space that touches the box. The lists are filled without branches, which would be
// mispredicted half the time.
Work Carver::carve(std::vector<Space>& spaces, const Block& box, unsigned faces) {
    const std::size_t count = spaces.size();
    if (pieces_.size() <= count) {
        for (auto* list : {&struck_, &touching_, &pieces_}) list->resize(2 * count + 1);
    }
    Block* const struck = struck_.data();
    Block* const touching = touching_.data();
    Block* const pieces = pieces_.data();
    std::size_t strikes = 0;
    std::size_t touches = 0;
    std::size_t kept = 0;
    for (const Space space : spaces) {
        const auto overlaps = static_cast<std::size_t>(space.overlaps(box));
        spaces[kept] = space;
        struck[strikes] = touching[touches] = static_cast<const Block&>(space);
        strikes += overlaps;
        touches += static_cast<std::size_t>(space.meets(box)) - overlaps;
        kept += 1 - overlaps;
    }
    spaces.erase(spaces.begin() + static_cast<std::ptrdiff_t>(kept), spaces.end());
    unsigned open = 0;
    for (std::size_t k = 0; k < strikes; ++k) open |= faces_with_room(struck[k], box, least_.sides);
    std::size_t tests = 2 * count;
    for (faces &= open; faces != 0; faces &= faces - 1) {
        const int face = std::countr_zero(faces);
        std::size_t made = 0;
        for (std::size_t k = 0; k < strikes; ++k) {
            pieces[made] = beyond(struck[k], box, face);
            made += faces_with_room(struck[k], box, least_.sides) >> face & 1U;
        }
        for (std::size_t k = 0; k < made; ++k) {
            const Block piece = pieces[k];
            int within = 0;
            for (std::size_t j = 0; j < made; ++j) within += pieces[j].contains(piece) ? 1 : 0;
            for (std::size_t j = 0; j < touches; ++j) within += touching[j].contains(piece) ? 1 : 0;
            if (within > 1) continue;
            if (const Space space(piece); space.extent.holds(least_)) spaces.push_back(space);
        }
        tests += 2 * strikes + made * (12 + made + touches);
    }
    return static_cast<Work>(3 + tests / 4);
}

// Every new maximal space reaches into the region, so only those are carved out afresh.
Work Carver::vacate(std::vector<Space>& spaces, const Size& bin, const std::vector<Placed>& placed,
                    const Box& region) {
    const Block freed = Block::of(region);
    Work work = 0;
    fresh_.assign(1, Space(Block::of({{}, bin})));
    for (const bool near : {true, false}) {
        for (const Placed& unit : placed) {
            const Block box = Block::of(unit.box);
            if (box.meets(freed) != near) continue;
            work += carve(fresh_, box, faces_with_room(freed, box, Lanes{} + 1) & kAllFaces);
        }
    }
    work += static_cast<Work>(spaces.size() * fresh_.size() / 8);
    std::erase_if(spaces, [&](const Space& old) {
        const auto covers = [&](const Space& space) { return space.contains(old); };
        return old.meets(freed) && std::ranges::any_of(fresh_, covers);
    });
    spaces.insert(spaces.end(), fresh_.begin(), fresh_.end());
    return work;
}

}  // namespace bnp
