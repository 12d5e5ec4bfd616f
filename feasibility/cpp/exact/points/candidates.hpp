// The places of all boxes, each with the weighted points that it covers.
#pragma once

#include "core/bits.hpp"
#include "core/lanes.hpp"
#include "exact/points/places.hpp"
#include "exact/points/search.hpp"

namespace bnp::points {

using Weight = std::int64_t;

constexpr std::size_t kWordsABlock = sizeof(Octet) / sizeof(Mask);

struct Point {
    Size at;  // its number on each axis
    Weight weight;
};

struct Candidate {
    LaneBox box;
    Box range;  // of the points that it covers
    int kind;
    int family;     // shared with its mirror images
    Weight excess;  // what it covers beyond the least for its kind
    const Mask* covered = nullptr;
};

struct Candidates {
    Candidates(const OppInstance& opp, const std::vector<Places>& orientations,
               const WeightedPoints& weighted, Budget& budget);
    Candidates(const Candidates&) = delete;
    Candidates& operator=(const Candidates&) = delete;

    // In a set of points.
    std::size_t words() const {
        return (points.size() / kMaskBits / kWordsABlock + 1) * kWordsABlock;
    }

    Size shape{};
    std::vector<Point> points;      // those with a weight
    Weight slack = 0;               // the total weight, less the least that each box covers
    std::vector<Candidate> listed;  // by rising excess, up to the slack

  private:
    void list_covered_points(Budget& budget);

    std::vector<Mask> masks_;
};

}  // namespace bnp::points
