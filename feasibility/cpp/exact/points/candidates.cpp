#include "exact/points/candidates.hpp"

#include "exact/points/table.hpp"

namespace bnp::points {
namespace {

void add_family(const OppInstance& opp, int kind, const Box& box, std::vector<Candidate>& listed) {
    const std::size_t first = listed.size();
    listed.push_back({LaneBox::of(box), {}, kind, static_cast<int>(first), 0});
    for (int axis = 0; axis < 3; ++axis) {
        if (box.low[axis] == opp.bin[axis] - box.high[axis]) continue;
        for (std::size_t k = first, end = listed.size(); k < end; ++k) {
            Candidate image = listed[k];
            image.box.low[axis] = opp.bin[axis] - box.high[axis];
            image.box.high[axis] = opp.bin[axis] - box.low[axis];
            listed.push_back(image);
        }
    }
}

Box range_of(const LaneBox& box, const WeightedPoints& weighted) {
    Box range{};
    for (int axis = 0; axis < 3; ++axis) {
        const std::vector<Coord>& along = weighted.axes[axis];
        range.low[axis] = std::ranges::lower_bound(along, +box.low[axis]) - along.begin();
        range.high[axis] = std::ranges::lower_bound(along, +box.high[axis]) - along.begin();
    }
    return range;
}

}  // namespace

Candidates::Candidates(const OppInstance& opp, const std::vector<Places>& orientations,
                       const WeightedPoints& weighted, Budget& budget) {
    for (int axis = 0; axis < 3; ++axis) shape[axis] = static_cast<int>(weighted.axes[axis].size());
    PointTable<Weight> sums(shape);
    auto weight = weighted.weights.begin();
    each_point({{}, shape}, [&](const Size& at) {
        sums[{at[0] + 1, at[1] + 1, at[2] + 1}] = *weight;
        if (*weight > 0) points.push_back({at, *weight});
        slack += *weight++;
    });
    sums.accumulate();

    for (const auto& [kind, size, starts] : orientations) {
        for (const Coord x : starts[0]) {
            for (const Coord y : starts[1]) {
                for (const Coord z : starts[2])
                    add_family(opp, kind, Box::at({x, y, z}, size), listed);
            }
        }
    }
    std::vector<Weight> least(opp.kinds.size(), slack);
    for (Candidate& one : listed) {
        one.range = range_of(one.box, weighted);
        sums.each_corner(one.range, [&](Weight sum, int sign) { one.excess -= sign * sum; });
        least[one.kind] = std::min(least[one.kind], one.excess);
    }
    budget.spend(sums.size() + 10 * std::ssize(listed));
    for (int kind = 0; kind < opp.kind_count(); ++kind)
        slack -= least[kind] * opp.kinds[kind].count;
    for (Candidate& one : listed) one.excess -= least[one.kind];
    std::erase_if(listed, [&](const Candidate& one) { return one.excess > slack; });
    std::ranges::stable_sort(listed, {}, &Candidate::excess);
    list_covered_points(budget);
}

void Candidates::list_covered_points(Budget& budget) {
    PointTable<int> numbers(shape);  // from 1
    for (int number = 0; const Point& point : points) numbers[point.at] = ++number;
    masks_.resize(listed.size() * words());
    Mask* covered = masks_.data();
    for (Candidate& one : listed) {
        each_point(one.range, [&](const Size& at) {
            const int number = numbers[at] - 1;
            if (number >= 0) covered[number / kMaskBits] |= bit(number % kMaskBits);
        });
        budget.spend(10 + static_cast<Work>(volume(one.range.size()) / 4));
        one.covered = covered;
        covered += words();
    }
}

}  // namespace bnp::points
