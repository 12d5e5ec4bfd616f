#include "exact/points/search.hpp"

#include <cmath>
#include <cstring>

#include "exact/points/candidates.hpp"
#include "exact/points/table.hpp"

namespace bnp {
namespace points {
namespace {

using Open = std::vector<const Candidate*>;

BNP_VECTORISED void strike_covered(const Open& open, std::vector<Mask>& points) {
    for (std::size_t first = 0; first < points.size(); first += kWordsABlock) {
        Octet left;
        std::memcpy(&left, &points[first], sizeof(Octet));
        for (const Candidate* candidate : open) {
            Octet covered;
            std::memcpy(&covered, candidate->covered + first, sizeof(Octet));
            left &= ~covered;
        }
        std::memcpy(&points[first], &left, sizeof(Octet));
    }
}

class Cover {
  public:
    Cover(const OppInstance& opp, const Candidates& candidates, Budget& budget, Packing& packing)
        : candidates_(candidates),
          budget_(budget),
          packing_(packing),
          nodes_(opp.boxes() + 1),
          places_over_(candidates.shape) {
        for (const BoxKind& kind : opp.kinds) left_.push_back(kind.count);
        Node& root = nodes_[0];
        root.slack = candidates.slack;
        for (const Candidate& candidate : candidates.listed) root.open.push_back(&candidate);
        for (auto left = std::ssize(candidates.points); left > 0; left -= kMaskBits) {
            root.bare.push_back(bits_below(static_cast<int>(left)));
        }
        root.bare.resize(candidates.words());
    }

    // Whether the boxes that are left can be added to the `depth` that are placed.
    bool descend(std::size_t depth) {
        if (depth + 1 == nodes_.size()) return true;
        Node& node = nodes_[depth];
        while (propagate(node)) {
            for (const Candidate* candidate : branches(node, depth == 0)) {
                if (std::erase(node.open, candidate) == 0) continue;
                if (place(*candidate, depth)) return true;
                if (budget_.exhausted()) return false;
                if (depth > 0) continue;
                // In an empty bin, what fails at one place fails at its mirror images too.
                std::erase_if(node.open, [&](const Candidate* other) {
                    return other->family == candidate->family;
                });
            }
        }
        return false;
    }

  private:
    struct Node {
        Open open;               // by rising excess
        std::vector<Mask> bare;  // the points that are neither covered nor paid for
        Weight slack = 0;
    };

    void each_of(const std::vector<Mask>& set, auto visit) const {
        for (std::size_t word = 0; word < set.size(); ++word) {
            for (const int k : Members{set[word]}) visit(candidates_.points[word * kMaskBits + k]);
        }
    }

    bool place(const Candidate& chosen, std::size_t depth) {
        const Node& node = nodes_[depth];
        Node& next = nodes_[depth + 1];
        --left_[chosen.kind];
        next.slack = node.slack - chosen.excess;
        next.bare = node.bare;
        for (std::size_t k = 0; k < next.bare.size(); ++k) next.bare[k] &= ~chosen.covered[k];
        const LaneBox inside{chosen.box.low + Lanes{1, 1, 1, 0},
                             chosen.box.high - Lanes{1, 1, 1, 0}};
        next.open.resize(node.open.size());
        std::size_t kept = 0;
        for (const Candidate* other : node.open) {
            next.open[kept] = other;
            kept += static_cast<int>(left_[other->kind] > 0) &
                    static_cast<int>(!other->box.meets(inside));
        }
        next.open.resize(kept);
        budget_.spend(10 + std::ssize(node.open) / 4);
        const bool fits = descend(depth + 1);
        if (fits) packing_.add(chosen.kind, chosen.box.box().low, chosen.box.box().size());
        ++left_[chosen.kind];
        return fits;
    }

    // Pays for the points that no place covers, and drops the places that cost more than is left.
    bool propagate(Node& node) {
        for (std::size_t before = node.open.size() + 1; node.open.size() < before;) {
            before = node.open.size();
            if (!budget_.spend(20 + std::ssize(node.open) * (10 + std::ssize(node.bare)) / 40))
                return false;
            lost_ = node.bare;
            strike_covered(node.open, lost_);
            each_of(lost_, [&](const Point& point) { node.slack -= point.weight; });
            if (node.slack < 0) return false;
            for (std::size_t k = 0; k < lost_.size(); ++k) node.bare[k] ^= lost_[k];
            while (!node.open.empty() && node.open.back()->excess > node.slack)
                node.open.pop_back();
        }
        return can_pay_for_all(node);
    }

    // For the cheapest places of each kind, as if none overlapped.
    bool can_pay_for_all(const Node& node) {
        places_of_.assign(left_.size(), 0);
        Weight cost = 0;
        for (const Candidate* one : node.open) {
            if (places_of_[one->kind]++ < left_[one->kind]) cost += one->excess;
        }
        return cost <= node.slack && std::ranges::equal(left_, places_of_, std::less_equal{});
    }

    // The places over one point or of one kind, whichever promises fewer branches. A point that is
    // cheap to leave bare settles little.
    Open branches(const Node& node, bool is_root) {
        budget_.spend(50 + std::ssize(node.open) + places_over_.size() / 4);
        places_over_.clear();
        for (const Candidate* one : node.open) {
            places_over_.each_corner(one->range, [](int& cell, int sign) { cell += sign; });
        }
        places_over_.accumulate();
        double fewest = std::numeric_limits<double>::infinity();
        Box point{};
        each_of(node.bare, [&](const Point& other) {
            const int places = places_over_[other.at];
            if (places >= fewest) return;
            const Weight spare = node.slack / other.weight;
            const double count = places * (1 + static_cast<double>(spare));
            if (count < fewest) fewest = count, point = Box::at(other.at, {1, 1, 1});
        });
        int kind = -1;
        for (int other = 0; other < std::ssize(left_); ++other) {
            if (left_[other] == 0) continue;
            const double count = places_of_[other] / std::sqrt(left_[other]) / (is_root ? 8 : 1);
            if (count < fewest) fewest = count, kind = other;
        }
        Open found;
        std::ranges::copy_if(node.open, std::back_inserter(found), [&](const Candidate* one) {
            return kind >= 0 ? one->kind == kind : one->range.contains(point);
        });
        return found;
    }

    const Candidates& candidates_;
    Budget& budget_;
    Packing& packing_;
    std::vector<Node> nodes_;  // by the number of boxes placed
    std::vector<int> left_;    // by kind
    std::vector<int> places_of_;
    PointTable<int> places_over_;
    std::vector<Mask> lost_;
};

}  // namespace
}  // namespace points

bool WeightedPoints::is_well_formed() const {
    double count = 1;
    for (const std::vector<Coord>& axis : axes) {
        if (axis.empty() || std::ranges::adjacent_find(axis, std::greater_equal{}) != axis.end())
            return false;
        count *= static_cast<double>(axis.size());
    }
    const auto is_in_range = [](std::int64_t weight) { return 0 <= weight && weight <= kHeaviest; };
    return weights.size() <= kMost && count == static_cast<double>(weights.size()) &&
           std::ranges::all_of(weights, is_in_range);
}

Verdict search_points(const OppInstance& opp, const WeightedPoints& weighted, Budget& budget,
                      Packing& packing) {
    if (opp.boxes() > WeightedPoints::kMostBoxes) return Verdict::unknown;
    const std::optional<std::vector<Places>> places = places_of(opp, budget);
    if (!places) return Verdict::unknown;
    const points::Candidates candidates(opp, *places, weighted, budget);
    if (candidates.slack < 0) return Verdict::refuted;
    if (points::Cover(opp, candidates, budget, packing).descend(0)) return Verdict::fits;
    return budget.exhausted() ? Verdict::unknown : Verdict::refuted;
}

}  // namespace bnp
