#include "subsets/rows.hpp"

#include "core/dual_feasible.hpp"

namespace bnp {
namespace {

// A conservative scale on one axis; by default the plain length.
struct Scale {
    dual_feasible::Function function = dual_feasible::polarised;
    Area parameter = 1;

    double share(Area length, Area side) const {
        const auto [part, whole] = function(length, side, parameter);
        return static_cast<double>(part) / static_cast<double>(whole);
    }
};

using Product = std::array<Scale, 3>;
constexpr std::size_t kLengthsTried = 12;
constexpr std::size_t kMostTypesWeighed = 2'500;

// u(k), where u(0) stands for the plain length.
Scale steps(int k) { return k == 0 ? Scale{} : Scale{dual_feasible::rounded, k}; }

double share_of(const ItemType& item, const Hold& hold, const Product& product) {
    double least = 1;
    for (const Size& size : item.orientations) {
        if (!fits_in(size, hold.size)) continue;
        double share = 1;
        for (int axis = 0; axis < 3; ++axis) {
            share *= product[axis].share(size[axis], hold.size[axis]);
        }
        least = std::min(least, share);
    }
    return least;
}

Row row_of(const Cargo& cargo, const Hold& hold, const Product& product) {
    Row row;
    row.reserve(cargo.items.size());
    for (const ItemType& item : cargo.items) row.push_back(share_of(item, hold, product));
    return row;
}

std::vector<Scale> scales_along(int axis, const Cargo& cargo, const Hold& hold,
                                const Counts& counts) {
    std::vector<Coord> lengths;
    for (const auto& [type, count] : counts) {
        for (const Size& size : cargo.items[type].orientations) {
            const bool is_short = 2 * size[axis] <= hold.size[axis];
            if (is_short && fits_in(size, hold.size)) lengths.push_back(size[axis]);
        }
    }
    std::ranges::sort(lengths);
    lengths.erase(std::unique(lengths.begin(), lengths.end()), lengths.end());
    std::vector<Scale> scales;
    for (int k = 0; k <= 4; ++k) scales.push_back(steps(k));
    const std::size_t tried = std::min(lengths.size(), kLengthsTried);
    for (std::size_t i = 0; i < tried; ++i) {
        const Coord length = lengths[lengths.size() - 1 - i * lengths.size() / tried];
        scales.push_back({dual_feasible::polarised, length});
        scales.push_back({dual_feasible::counted, length});
    }
    return scales;
}

// The shares of every usable orientation under every scale, so that a product costs little.
class ScaleTable {
  public:
    using Choice = std::array<std::size_t, 3>;

    ScaleTable(const Cargo& cargo, const Hold& hold, const Counts& counts) {
        std::vector<Size> sizes;
        for (const auto& [type, count] : counts) {
            if (!hold.admits[type]) continue;
            for (const Size& size : cargo.items[type].orientations) {
                if (fits_in(size, hold.size)) sizes.push_back(size);
            }
            types_.emplace_back(sizes.size(), count);
        }
        for (int axis = 0; axis < 3; ++axis) {
            scales_[axis] = scales_along(axis, cargo, hold, counts);
            for (const Scale& scale : scales_[axis]) {
                auto& shares = shares_[axis].emplace_back();
                for (const Size& size : sizes) {
                    shares.push_back(scale.share(size[axis], hold.size[axis]));
                }
            }
        }
    }

    double total(const Choice& choice) const {
        const auto &x = shares_[0][choice[0]], &y = shares_[1][choice[1]],
                   &z = shares_[2][choice[2]];
        double sum = 0;
        std::size_t turn = 0;
        for (const auto& [end, count] : types_) {
            double least = 1;
            for (; turn < end; ++turn) least = std::min(least, x[turn] * y[turn] * z[turn]);
            sum += least * count;
        }
        return sum;
    }

    // Improves one axis at a time, and returns the total reached.
    double climb(Choice& choice) const {
        double best = total(choice);
        for (int axis = 0, idle = 0; idle < 3; axis = (axis + 1) % 3, ++idle) {
            Choice trial = choice;
            for (trial[axis] = 0; trial[axis] < scales_[axis].size(); ++trial[axis]) {
                const double reached = total(trial);
                if (reached <= best + kRowSlack) continue;
                best = reached;
                choice = trial;
                idle = 0;
            }
        }
        return best;
    }

    Product product(const Choice& choice) const {
        return {scales_[0][choice[0]], scales_[1][choice[1]], scales_[2][choice[2]]};
    }

  private:
    std::vector<std::pair<std::size_t, int>> types_;  // where its orientations end, and its count
    std::array<std::vector<Scale>, 3> scales_;
    std::array<std::vector<std::vector<double>>, 3> shares_;
};

}  // namespace

Row tightest_scale(const Cargo& cargo, const Hold& hold, const Counts& counts) {
    // Any product is valid, so a sample of the types is enough to choose one.
    Counts sample;
    const std::size_t stride = counts.size() / kMostTypesWeighed + 1;
    for (std::size_t at = 0; at < counts.size(); at += stride) sample.push_back(counts[at]);
    const ScaleTable table(cargo, hold, sample);
    ScaleTable::Choice best{};
    double largest = -1;
    for (const unsigned start : {0U, 7U, 3U, 5U, 6U}) {
        ScaleTable::Choice choice{start & 1U, start >> 1U & 1U, start >> 2U};
        if (const double reached = table.climb(choice); reached > largest) {
            largest = reached;
            best = choice;
        }
    }
    return row_of(cargo, hold, table.product(best));
}

std::vector<Row> standard_rows(const Cargo& cargo, const Hold& hold) {
    std::vector<Row> rows;
    // A flat problem has fewer products, so it can afford finer ones.
    const bool flat = std::ranges::min(hold.size) == 1;
    const int kinds = flat ? 4 : 2;
    for (int code = 0; code < kinds * kinds * kinds; ++code) {
        const std::array ks{code % kinds, code / kinds % kinds, code / kinds / kinds};
        if (flat && ks[std::ranges::min_element(hold.size) - hold.size.begin()] > 0) continue;
        rows.push_back(row_of(cargo, hold, {steps(ks[0]), steps(ks[1]), steps(ks[2])}));
    }
    if (hold.max_weight.value_or(0) > 0) {
        Row& row = rows.emplace_back();
        for (const ItemType& item : cargo.items) {
            row.push_back(static_cast<double>(item.weight) / static_cast<double>(*hold.max_weight));
        }
    }
    rows.emplace_back(cargo.items.size(), 1.0 / std::max(hold.max_items, 1));
    return rows;
}

}  // namespace bnp
