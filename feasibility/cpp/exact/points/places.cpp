#include "exact/points/places.hpp"

namespace bnp {
namespace {

constexpr std::size_t kMostSums = 64;
constexpr std::size_t kMostPlaces = 4'000;  // without the mirror images

// The sums up to half the side that the boxes can make, less one of the kind `without`.
std::vector<Coord> sums_to_the_middle(const OppInstance& opp, int axis, int without, Work& work) {
    std::vector<Coord> sums{0};
    for (int kind = 0; kind < opp.kind_count(); ++kind) {
        for (int box = kind == without ? 1 : 0; box < opp.kinds[kind].count; ++box) {
            const std::size_t before = sums.size();
            for (int orientation = 0; orientation < opp.kinds[kind].orientations; ++orientation) {
                for (std::size_t k = 0; k < before; ++k) {
                    const Coord sum = sums[k] + opp.sides(kind, orientation)[axis];
                    if (sum <= opp.bin[axis] / 2) sums.push_back(sum);
                }
            }
            work += 5 + 2 * std::ssize(sums);
            std::ranges::sort(sums);
            sums.erase(std::unique(sums.begin(), sums.end()), sums.end());
            if (sums.size() > kMostSums) return {};
            if (sums.size() == before) break;
        }
    }
    return sums;
}

}  // namespace

std::optional<std::vector<Places>> places_of(const OppInstance& opp, Budget& budget) {
    if (opp.axes() != 3) return std::nullopt;
    std::vector<Places> all;
    std::size_t total = 0;
    for (int kind = 0; kind < opp.kind_count(); ++kind) {
        std::array<std::vector<Coord>, 3> sums;
        for (int axis = 0; axis < 3; ++axis) {
            Work work = 0;
            sums[axis] = sums_to_the_middle(opp, axis, kind, work);
            budget.spend(work);
            if (sums[axis].empty()) return std::nullopt;
        }
        for (int orientation = 0; orientation < opp.kinds[kind].orientations; ++orientation) {
            const Sides sides = opp.sides(kind, orientation);
            Places places{kind, {sides[0], sides[1], sides[2]}, {}};
            for (int axis = 0; axis < 3; ++axis) {
                const Coord last = (opp.bin[axis] - sides[axis]) / 2;
                places.starts[axis].assign(sums[axis].begin(),
                                           std::ranges::upper_bound(sums[axis], last));
            }
            total += places.starts[0].size() * places.starts[1].size() * places.starts[2].size();
            if (total > kMostPlaces) return std::nullopt;
            all.push_back(std::move(places));
        }
    }
    return all;
}

}  // namespace bnp
