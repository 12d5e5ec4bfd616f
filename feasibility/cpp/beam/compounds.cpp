// Compound blocks: two blocks side by side or one on the other, with nearly equal faces.
#include <cmath>
#include <numeric>
#include <unordered_set>

#include "beam/blocks.hpp"

namespace bnp::beam {
namespace {

constexpr int kMostPieces = 24;

struct Face {
    Coord first;
    Coord second;
    int block;

    auto operator<=>(const Face&) const = default;
};

Face face_of(const Block& block, int index, int axis) {
    return {block.size[(axis + 1) % 3], block.size[(axis + 2) % 3], index};
}

Size joined_size(const Size& a, const Size& b, int axis) {
    Size size{std::max(a[0], b[0]), std::max(a[1], b[1]), std::max(a[2], b[2])};
    size[axis] = a[axis] + b[axis];
    return size;
}

std::vector<int> shuffled_range(int first, int last, Random& random) {
    std::vector<int> order(last - first);
    std::iota(order.begin(), order.end(), first);
    for (int k = last - first; k > 1; --k) std::swap(order[k - 1], order[random.below(k)]);
    return order;
}

}  // namespace

void Blocks::add_compounds(int most, double min_fill, Random& random, Budget& budget) {
    std::unordered_set<std::uint64_t> known;
    for (const Block& block : blocks_) known.insert(hash(block.size, block.key));
    const auto try_join = [&](int low, int high, int axis) {
        const Size size = joined_size(blocks_[low].size, blocks_[high].size, axis);
        if (!fits_in(size, stock_.hold.size)) return;
        if (blocks_[low].volume + blocks_[high].volume < min_fill * rough_volume(size)) return;
        budget.spend(3);
        if (axis == kUp && !may_join(blocks_[low], blocks_[high], axis)) std::swap(low, high);
        if (!may_join(blocks_[low], blocks_[high], axis)) return;
        if (!known.insert(hash(size, blocks_[low].key + blocks_[high].key)).second) return;
        join(blocks_[low], blocks_[high], axis, size);
        budget.spend(20);
    };
    const double slack = 3 * (1 - min_fill);
    std::array<std::vector<Face>, 3> faces;
    for (int old = 0, known_before = size(); old < known_before; known_before = size()) {
        for (int axis = 0; axis < 3; ++axis) {
            for (int k = old; k < size(); ++k) faces[axis].push_back(face_of(blocks_[k], k, axis));
            std::sort(faces[axis].begin(), faces[axis].end());
        }
        budget.spend(Work{20} * size());
        for (const int fresh : shuffled_range(old, known_before, random)) {
            for (int axis = 0; axis < 3; ++axis) {
                const Face face = face_of(blocks_[fresh], fresh, axis);
                const auto near_first = static_cast<Coord>(face.first * slack);
                const auto near_second = static_cast<Coord>(face.second * slack);
                const auto begin = std::lower_bound(faces[axis].begin(), faces[axis].end(),
                                                    Face{face.first - near_first, 0, 0});
                auto other = begin;
                for (; other != faces[axis].end() && other->first <= face.first + near_first;
                     ++other) {
                    if (std::abs(other->second - face.second) > near_second) continue;
                    if (other->block <= fresh) try_join(other->block, fresh, axis);
                }
                if (!budget.spend(10 + (other - begin) / 3) || size() >= most) return;
            }
        }
        old = known_before;
    }
}

bool Blocks::may_join(const Block& low, const Block& high, int axis) const {
    if (low.group >= 0 || high.group >= 0 || low.pieces + high.pieces > kMostPieces) return false;
    if (low.weight + high.weight > stock_.max_weight) return false;
    if (low.units > stock_.hold.max_items - high.units) return false;
    if (axis == kUp && (high.floor_only || low.bare_top)) return false;
    if (stock_.cargo.stacking) {
        const bool level = low.size[kUp] == high.size[kUp];
        const bool borne = high.size[0] <= low.size[0] && high.size[1] <= low.size[1];
        if (axis == kUp ? !borne : !level) return false;
    }
    for (const Need& a : needs(low)) {
        const Kind& kind = stock_.kinds[a.kind];
        for (const Need& b : needs(high)) {
            if (a.kind == b.kind && a.count > kind.limit - b.count) return false;
            if (stock_.tagged && (kind.type->shuns & stock_.kinds[b.kind].type->tags).any()) {
                return false;
            }
        }
    }
    return true;
}

// Takes the two by value, since the list that they are in grows.
void Blocks::join(Block low, Block high, int axis, const Size& size) {
    Block& block = blocks_.emplace_back();
    block.size = size;
    block.units = low.units + high.units;
    block.floor_only = low.floor_only || high.floor_only;
    block.bare_top = high.bare_top && (axis == kUp || low.bare_top);
    block.value = low.value + high.value;
    block.bulk = low.bulk + high.bulk;
    block.volume = low.volume + high.volume;
    block.weight = low.weight + high.weight;
    block.key = low.key + high.key;

    block.first_piece = static_cast<int>(pieces_.size());
    block.pieces = low.pieces + high.pieces;
    for (int k = 0; k < low.pieces; ++k) pieces_.push_back(pieces_[low.first_piece + k]);
    for (int k = 0; k < high.pieces; ++k) {
        Piece piece = pieces_[high.first_piece + k];
        piece.box.low[axis] += low.size[axis];
        piece.box.high[axis] += low.size[axis];
        pieces_.push_back(piece);
    }

    block.first_need = static_cast<int>(needs_.size());
    for (int a = 0, b = 0; a < low.needs || b < high.needs; ++block.needs) {
        constexpr Need kEnd{std::numeric_limits<int>::max(), 0};
        const Need from_low = a < low.needs ? needs_[low.first_need + a] : kEnd;
        const Need from_high = b < high.needs ? needs_[high.first_need + b] : kEnd;
        Need need{std::min(from_low.kind, from_high.kind), 0};
        if (from_low.kind == need.kind) need.count += needs_[low.first_need + a++].count;
        if (from_high.kind == need.kind) need.count += needs_[high.first_need + b++].count;
        needs_.push_back(need);
    }
}

}  // namespace bnp::beam
