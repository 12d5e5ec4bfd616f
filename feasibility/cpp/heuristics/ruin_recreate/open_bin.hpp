// A bin that boxes go into and out of in any order, while every placement rule holds.
#pragma once

#include "core/random.hpp"
#include "placement/maximal_spaces.hpp"
#include "rules/load_builder.hpp"

namespace bnp {

// Units that rest on each other are seldom stacked as well again, so they get smaller steps.
struct Pace {
    int fewest_bins;  // that a move ruins
    int most_bins;
    double emptying;  // how often a ruined bin with few units is emptied
    double ageing;    // a factor on the growth of the unplaced units' weights
    float noise;      // in the scores of places
};

constexpr Pace kLoosePace{2, 4, 0.85, 1, 0.2F};
constexpr Pace kStackedPace{1, 2, 0.3, 0.4, 0.1F};

// What the bins of one search share.
struct Workspace {
    Workspace(const ProblemData& data, std::uint64_t seed);

    const ProblemData& data;
    std::vector<Extent> needs;  // by item type
    MaximalSpaces maximal_spaces;
    bool needs_support;
    Pace pace = needs_support ? kStackedPace : kLoosePace;
    Random random;
    unsigned lean = 0;   // a bit for each axis: the end to go to when both are as near to a wall
    int roomy_bins = 0;  // counts the bins that `improve` had to look into
    Work work = 0;       // done, and not yet paid for
    std::vector<Box> supporters;
    std::vector<Placed> taken_out;
};

// A place for an item. A lower score is a tighter fit.
struct Spot {
    Box box{};
    float score = std::numeric_limits<float>::infinity();
};

class OpenBin {
  public:
    OpenBin(Workspace& workspace, const BinType& bin_type);

    // Empties the bin, and makes it one of this type.
    void reset(const BinType& bin_type);

    // Returns whether it has a place with a lower score than `best`, which it then replaces.
    bool improve(int item, Spot& best);

    // Whether the placement rules let a box that lies in one of the spaces go there.
    bool allows(int item, const Box& box) {
        return builder_.can_place(item, box, workspace_->work) == Answer::yes;
    }

    void add(int item, const Box& box);

    // Takes out the marked units and those that then break a rule, adding their types to
    // `removed`. The order of the rest may change.
    void remove(const std::vector<char>& marked, std::vector<int>& removed);

    const BinType& bin_type() const { return builder_.bin_type(); }
    const std::vector<Placed>& placed() const { return builder_.placed(); }
    const SpaceList& spaces() const { return spaces_; }
    const LoadBuilder& builder() const { return builder_; }
    double volume() const { return volume_; }

  private:
    bool improve_in(int space, int item, Spot& best);
    bool locate(int item, const Size& size, int space, Box& box);
    bool locate_on_boxes(int item, const Size& size, int space, Box& box);

    Workspace* workspace_;
    LoadBuilder builder_;
    unsigned open_ends_;
    SpaceList spaces_;
    double volume_ = 0;
};

}  // namespace bnp
