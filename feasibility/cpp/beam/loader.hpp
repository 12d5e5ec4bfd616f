// Makes moves, and completes a load greedily. One thread uses it.
#pragma once

#include "beam/chooser.hpp"

namespace bnp::beam {

class Loader {
  public:
    Loader(const Catalogue& catalogue, int patience);

    State empty_bin() const;

    // The best moves in the nearest space that has any, which becomes the state's last space.
    // Spaces that have none are dropped on the way.
    std::span<const Choice> choices(State& state, int wanted);

    // Makes one of the moves that `choices` gave for the state.
    void apply(State& state, const Move& move);

    // Makes the best move until there is none, or returns false when the budget is spent.
    bool complete(State& state, Budget& budget);

    // Charges the work done since the last time. Returns whether the search may go on.
    bool pay(Budget& budget);

  private:
    void take(State& state, int kind, int count);
    void shun(State& state, const Tags& tags);
    void track_group(State& state, int group, int units);

    const Catalogue& catalogue_;
    const Stock& stock_;
    Work work_ = 0;
    Carver carver_;
    Chooser chooser_;
    std::vector<Piece> pieces_;
    State before_group_;
};

}  // namespace bnp::beam
