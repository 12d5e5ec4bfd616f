// Size reductions. Each keeps every row of boxes that fitted along an axis, so the reduced question
// has a packing of a pattern exactly when the original has one.
#pragma once

#include "oracle/question.hpp"

namespace bnp {

// Shrinks the bin to what the sides can add up to, enlarges sides into room that nothing else can
// use, drops orientations that contain another, takes off slabs that span all axes but one, and
// drops the axes along which no two boxes can lie apart.
class Reduction {
  public:
    Reduction(const Question& original, Budget& budget);

    // Whether some kind was left with no room.
    bool refuted() const { return refuted_; }

    // It has no kinds if every box was a slab.
    const Question& question() const { return reduced_; }

    // From a packing for `question()` to one for the original.
    Packing lift(const Packing& packing) const;

  private:
    void resize(int axis, Budget& budget);
    bool take_slab();
    void rebuild(int without = -1);
    void project();

    const Question& original_;
    Question enlarged_;
    std::vector<int> kinds_;  // the original's number for each kind that is left
    Packing slabs_;
    std::vector<int> axes_;  // those that are kept
    Question reduced_;
    bool refuted_ = false;
};

}  // namespace bnp
