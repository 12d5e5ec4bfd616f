#include "oracle/scales.hpp"

#include <cmath>

#include "core/dual_feasible.hpp"

namespace bnp {
namespace {

constexpr int kMostRoundings = 6;
constexpr double kMostCombinations = 6000;

Share share(dual_feasible::Fraction exact) {
    return static_cast<Share>((exact.part << kShareBits) / exact.whole);
}

// The distinct values, thinned out evenly to at most `most`.
std::vector<Coord> sample(std::vector<Coord> values, std::size_t most) {
    std::ranges::sort(values);
    values.erase(std::unique(values.begin(), values.end()), values.end());
    if (values.size() <= most) return values;
    for (std::size_t at = 0; at < most; ++at) values[at] = values[at * values.size() / most];
    values.resize(most);
    return values;
}

bool covers(const Shares& upper, const Shares& lower) {
    return std::ranges::equal(upper, lower, std::greater_equal{});
}

class Combiner {
  public:
    Combiner(const Question& question, Budget& budget,
             const std::function<bool(const Shares&)>& visit)
        : question_(question), budget_(budget), visit_(visit) {
        const double combinations = std::min(kMostCombinations, budget.left() / 10.0);
        const double most = std::pow(std::max(combinations, 1.0), 1.0 / question.axes());
        for (int axis = 0; axis < question.axes(); ++axis) {
            scales_.push_back(scales_of(question, axis, static_cast<int>(most) + 1, budget));
        }
        for (const Kind& kind : question.kinds)
            counts_.insert(counts_.end(), kind.turns, kind.count);
        products_.assign(question.axes() + 1, Shares(counts_.size(), kWhole));
    }

    bool extend(int axis) {
        const Shares& before = products_[axis];
        Shares& after = products_[axis + 1];
        for (const Shares& scale : scales_[axis]) {
            if (!budget_.spend(2 + std::ssize(scale) / 3)) return false;
            Wide most = 0;
            for (std::size_t at = 0; at < scale.size(); ++at) {
                after[at] = static_cast<Share>(std::uint64_t{before[at]} * scale[at] >> kShareBits);
                most += Wide{counts_[at]} * after[at];
            }
            // Further axes only make the shares smaller.
            if (most <= kWhole) continue;
            if (axis + 1 == question_.axes() ? visit_(after) : extend(axis + 1)) return true;
        }
        return false;
    }

  private:
    const Question& question_;
    Budget& budget_;
    const std::function<bool(const Shares&)>& visit_;
    std::vector<std::vector<Shares>> scales_;
    std::vector<std::int64_t> counts_;
    std::vector<Shares> products_;
};

}  // namespace

std::vector<Shares> scales_of(const Question& question, int axis, int most, Budget& budget) {
    using namespace dual_feasible;
    const Coord length = question.bin[axis];
    std::vector<Coord> sides;
    std::vector<Coord> gaps;
    std::vector<Coord> steps;
    for (std::size_t at = axis; at < question.turned.size(); at += question.bin.size()) {
        const Coord side = sides.emplace_back(question.turned[at]);
        if (2 * side <= length) steps.push_back(side);
        if (2 * (length - side) + 2 <= length) gaps.push_back(length - side + 1);
    }
    std::vector<Shares> scales;
    const auto offer = [&](auto function, Coord parameter) {
        if (std::ssize(scales) >= most || budget.exhausted()) return;
        budget.spend(10 + 2 * std::ssize(sides) + std::ssize(scales));
        Shares scale(sides.size());
        std::ranges::transform(sides, scale.begin(), [&](Coord side) {
            return share(function(side, length, parameter));
        });
        if (std::ranges::any_of(scales, [&](const Shares& s) { return covers(s, scale); })) return;
        std::erase_if(scales, [&](const Shares& other) { return covers(scale, other); });
        scales.push_back(std::move(scale));
    };
    offer(polarised, 1);
    for (int k = 1; k <= 3; ++k) offer(rounded, k);
    for (const Coord gap : sample(std::move(gaps), most / 2)) offer(polarised, gap);
    for (const Coord step : sample(std::move(steps), most / 2)) offer(counted, step);
    for (int k = 4; k <= kMostRoundings; ++k) offer(rounded, k);
    return scales;
}

bool any_scaled_volume(const Question& question, Budget& budget,
                       const std::function<bool(const Shares&)>& visit) {
    return Combiner(question, budget, visit).extend(0);
}

std::int64_t least_total(const Question& question, const Shares& shares) {
    std::int64_t total = 0;
    auto first = shares.begin();
    for (const Kind& kind : question.kinds) {
        if (total > kWhole) break;
        total += std::int64_t{kind.count} * *std::min_element(first, first + kind.turns);
        first += kind.turns;
    }
    return total;
}

Verdict search_scales(const Question& question, Budget& budget, Packing& /*packing*/) {
    const bool over = any_scaled_volume(question, budget, [&](const Shares& shares) {
        budget.spend(std::ssize(shares) / 3);
        return least_total(question, shares) > kWhole;
    });
    return over ? Verdict::refuted : Verdict::unknown;
}

}  // namespace bnp
