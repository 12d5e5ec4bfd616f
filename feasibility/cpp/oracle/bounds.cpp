#include "oracle/bounds.hpp"

#include "core/bits.hpp"

namespace bnp {
namespace {

bool exceeds_volume(const Question& question) {
    Wide left = content(question.bin);
    if (left == 0) return false;
    for (int kind = 0; kind < question.kind_count() && left >= 0; ++kind) {
        Wide least = content(question.sides(kind, 0));
        for (int turn = 1; turn < question.kinds[kind].turns; ++turn) {
            least = std::min(least, content(question.sides(kind, turn)));
        }
        Wide total = 0;
        if (__builtin_mul_overflow(least, question.kinds[kind].count, &total)) return true;
        left -= total;
    }
    return left < 0;
}

constexpr int kNoAxis = -1;
constexpr int kSeveralAxes = -2;

// The one axis along which boxes of two kinds can lie apart, in any of their orientations.
int parting_axis(const Question& question, int a, int b) {
    const Kind& first = question.kinds[a];
    const Kind& second = question.kinds[b];
    const int axes = question.axes() - int{first.floor_only && second.floor_only};
    int found = kNoAxis;
    for (int p = 0; p < first.turns; ++p) {
        for (int q = 0; q < second.turns; ++q) {
            const Sides one = question.sides(a, p);
            const Sides other = question.sides(b, q);
            for (int axis = 0; axis < axes; ++axis) {
                if (axis == found || one[axis] + other[axis] > question.bin[axis]) continue;
                if (found != kNoAxis) return kSeveralAxes;
                found = axis;
            }
        }
    }
    return found;
}

// Grows a clique greedily from each kind. `rows[a]` has the kinds that must be in a row with a.
bool has_long_row(const Question& question, int axis, std::span<const Mask> rows) {
    const auto length = [&](int kind) {
        Area least = question.bin[axis];
        for (int turn = 0; turn < question.kinds[kind].turns; ++turn) {
            least = std::min<Area>(least, question.sides(kind, turn)[axis]);
        }
        return has(rows[kind], kind) ? least * question.kinds[kind].count : least;
    };
    for (int seed = 0; seed < std::ssize(rows); ++seed) {
        if (rows[seed] == 0) continue;
        Area total = length(seed);
        for (Mask rest = rows[seed] & ~bit(seed); rest != 0 && total <= question.bin[axis];) {
            const int kind = lowest(rest);
            total += length(kind);
            rest &= rows[kind] & ~bit(kind);
        }
        if (total > question.bin[axis]) return true;
    }
    return false;
}

}  // namespace

bool crowded(const Question& question, Budget& budget) {
    const int kinds = std::min(question.kind_count(), kMaskBits);
    budget.spend(question.kind_count() + kinds * kinds);
    if (exceeds_volume(question)) return true;
    std::vector<Mask> rows(static_cast<std::size_t>(question.axes()) * kinds);
    for (int a = 0; a < kinds; ++a) {
        for (int b = question.kinds[a].count > 1 ? a : a + 1; b < kinds; ++b) {
            const int axis = parting_axis(question, a, b);
            if (axis == kNoAxis) return true;
            if (axis == kSeveralAxes) continue;
            rows[axis * kinds + a] |= bit(b);
            rows[axis * kinds + b] |= bit(a);
        }
    }
    for (int axis = 0; axis < question.axes(); ++axis) {
        const auto first = static_cast<std::size_t>(axis) * kinds;
        if (has_long_row(question, axis, std::span(rows).subspan(first, kinds))) return true;
    }
    return false;
}

}  // namespace bnp
