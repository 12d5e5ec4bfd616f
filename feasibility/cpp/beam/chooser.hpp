// Ranks the blocks for one space by the VCS function of Araya, Guerrero and Nunez (2017): merit,
// times the share of the space that stays usable, times a power of the share of surface covered.
#pragma once

#include "beam/surfaces.hpp"

namespace bnp::beam {

struct Choice {
    Move move;
    float score;
};

class Chooser {
  public:
    // It gives up on a corner after `patience` blocks, if it has enough moves by then.
    Chooser(const Catalogue& catalogue, int patience, Work& work);

    // Up to `wanted` moves that break no rule, best first. The state ends as it began.
    std::span<const Choice> best(State& state, const Corner& corner, int wanted);

  private:
    void try_supported_corners(const Corner& corner);
    bool find_tops(const Box& room);
    void try_corner_on(const Box& top, const Box& room, const std::array<bool, 3>& flipped);
    void scan(const Corner& corner);
    bool allowed(const Block& block) const;
    void queue_tilings(const Catalogue::Entry& entry);
    void queue(int block, const Size& size, float merit);
    void score_queue();
    void offer(const Move& move, float score);
    bool keeps_robot_order(const Box& box);

    const Catalogue& catalogue_;
    const Stock& stock_;
    int patience_;
    Work& work_;
    bool screened_;  // whether `allowed` can say no
    Surfaces surfaces_;

    State* state_ = nullptr;
    std::size_t wanted_ = 0;
    std::vector<Choice> choices_;  // a heap with the worst on top
    float to_beat_ = 0;

    Corner corner_{};
    Size room_{};
    std::array<float, 3> per_length_{};
    bool gathered_ = false;

    int queued_ = 0;
    Sides sides_{};
    Column bounds_{};
    std::array<Size, kBatch> sizes_{};
    std::array<int, kBatch> blocks_{};

    std::vector<Box> tops_;
    std::vector<Corner> tried_;
    std::vector<Piece> pieces_;
    std::vector<Box> later_;
    std::vector<Box> unordered_;
};

}  // namespace bnp::beam
