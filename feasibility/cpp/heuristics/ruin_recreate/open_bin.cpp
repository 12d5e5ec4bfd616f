#include "heuristics/ruin_recreate/open_bin.hpp"

#include "placement/supported_positions.hpp"
#include "rules/support.hpp"

namespace bnp {
namespace {

constexpr int kStrayOdds = 16;
constexpr unsigned kAllEnds = 7;

std::vector<Extent> needs_of(const ProblemData& data) {
    std::vector<Extent> needs;
    for (const ItemType& type : data.items) needs.push_back(Extent::needed_by(type));
    return needs;
}

Extent least_of(const std::vector<Extent>& needs) {
    Extent least = needs.empty() ? Extent{} : needs[0];
    for (const Extent& need : needs) least.sides = smaller(least.sides, need.sides);
    return least;
}

// Small spaces are used first, and most of all those that the item spans along some axis.
float looseness(Lanes gaps, Lanes room) {
    const FloatLanes shares = gaps > 0 ? FloatLanes{} + 1.5F : FloatLanes{} + 1.0F;
    const FloatLanes sides = floats(room) * shares + floats(gaps);
    return sides[0] * sides[1] * sides[2];
}

// Whether each axis has its bit set.
Lanes spread(unsigned bits) { return (Lanes{1, 2, 4, 0} & static_cast<Coord>(bits)) != 0; }

// `ends` has a bit for each axis on which the box goes to the far end of the space.
Box in_corner(const LaneBox& space, const Size& size, unsigned ends) {
    const Lanes sides = lanes(size, 0);
    const Lanes corner = spread(ends) ? space.high - sides : space.low;
    return LaneBox{corner, corner + sides}.box();
}

// The corner of a space that is nearest to a corner of the bin.
unsigned outer_ends(const LaneBox& space, const Size& bin, unsigned lean) {
    return negatives(lanes(bin, 0) - space.high - space.low + spread(lean));
}

// The axes on which boxes go to the far end too. A truck's load grows from the front wall.
unsigned ends_of(const ProblemData& data, const BinType& bin_type) {
    return is_truck(data, bin_type) ? kAllEnds - 1 : kAllEnds;
}

}  // namespace

Workspace::Workspace(const ProblemData& data, std::uint64_t seed)
    : data(data),
      needs(needs_of(data)),
      maximal_spaces(least_of(needs)),
      needs_support(data.needs_support()),
      random(seed) {}

OpenBin::OpenBin(Workspace& workspace, const BinType& bin_type)
    : workspace_(&workspace),
      builder_(workspace.data, bin_type),
      open_ends_(ends_of(workspace.data, bin_type)) {
    spaces_.reset(bin_type.rooms);
}

void OpenBin::reset(const BinType& bin_type) {
    builder_.reset(bin_type);
    spaces_.reset(bin_type.rooms);
    open_ends_ = ends_of(workspace_->data, bin_type);
    volume_ = 0;
}

[[gnu::always_inline]] inline bool OpenBin::improve_in(int space, int item, Spot& best) {
    const ItemType& type = workspace_->data.items[item];
    if (type.floor_only && spaces_[space].low[kUp] > 0) return false;
    workspace_->work += 2 + 2 * std::ssize(type.orientations);
    const Lanes room = spaces_.extent(space).sides;
    bool improved = false;
    for (const Size& size : type.orientations) {
        const Lanes gaps = room - lanes(size, 0);
        if (negatives(gaps) != 0) continue;
        Spot spot{{}, looseness(gaps, room)};
        spot.score *= 1 + workspace_->pace.noise * static_cast<float>(workspace_->random.uniform());
        if (spot.score < best.score && locate(item, size, space, spot.box)) {
            best = spot;
            improved = true;
        }
    }
    return improved;
}

bool OpenBin::improve(int item, Spot& best) {
    workspace_->work += 3 + spaces_.size() / 16;
    bool roomy = false;
    bool improved = false;
    spaces_.each_holding(workspace_->needs[item], [&](int space) {
        roomy = roomy || builder_.takes(item);
        if (roomy) improved |= improve_in(space, item, best);
    });
    workspace_->roomy_bins += roomy ? 1 : 0;
    return improved;
}

bool OpenBin::locate(int item, const Size& size, int space, Box& box) {
    const LaneBox room = spaces_[space];
    const bool rests = workspace_->needs_support;
    if (rests && room.low[kUp] > 0) return locate_on_boxes(item, size, space, box);
    const unsigned axes = rests || workspace_->data.items[item].floor_only ? 3U : 7U;
    unsigned outer = outer_ends(room, bin_type().size, workspace_->lean) & open_ends_;
    // Some packings need a box in an inner corner.
    if (workspace_->random.below(kStrayOdds) == 0) outer ^= 1U << workspace_->random.below(3);
    workspace_->work += 3;
    for (const unsigned ends : {outer, 0U, 7U}) {
        box = in_corner(room, size, ends & axes);
        if (builder_.can_place(item, box, workspace_->work) == Answer::yes) return true;
    }
    return false;
}

// Tries the corners of the space, and then those of each box that its floor lies on.
bool OpenBin::locate_on_boxes(int item, const Size& size, int space, Box& box) {
    const ProblemData& data = workspace_->data;
    const Box room = spaces_[space].box();
    Area& support_area = spaces_.support_area(space);
    box = Box::at({}, size);
    if (support_area >= 0 && !enough_support(data, box, support_area, data.min_supporters))
        return false;
    std::vector<Box>& supporters = workspace_->supporters;
    support_area = find_supporters(data, builder_.solids(), room, supporters);
    workspace_->work += 2 + builder_.size() / 6;
    const int count = static_cast<int>(supporters.size());
    if (!enough_support(data, box, support_area, count)) return false;
    const unsigned outer =
        outer_ends(LaneBox::of(room), bin_type().size, workspace_->lean) & open_ends_;
    // The outer corner nearly always holds, but some stacks need a box at an inner one.
    const int anchors = 4 * (count + 1);
    const bool strays = open_ends_ == kAllEnds && workspace_->random.below(2) == 0;
    const int first = strays ? workspace_->random.below(anchors) : 0;
    for (int turn = 0; turn < anchors; ++turn) {
        const int anchor = (first + turn) % anchors;
        const Box guide = anchor < 4 ? room : supporters[anchor / 4 - 1];
        const Box next = flush_with(guide, outer ^ (anchor & 3U), room, size);
        if (std::exchange(box, next) == next) continue;
        workspace_->work += 1 + count / 3;
        if (enough_support(data, box, supported_area(supporters, box), count) &&
            builder_.can_place(item, box, workspace_->work) == Answer::yes) {
            return true;
        }
    }
    return false;
}

void OpenBin::add(int item, const Box& box) {
    builder_.push(item, box, workspace_->work);
    volume_ += rough_volume(box.size());
    workspace_->work += 8 + workspace_->maximal_spaces.occupy(
                                spaces_, surroundings(box, workspace_->data.clearance));
    if (workspace_->needs_support) spaces_.forget_support_areas(box.high[kUp]);
}

void OpenBin::remove(const std::vector<char>& marked, std::vector<int>& removed) {
    std::vector<Placed>& taken_out = workspace_->taken_out;
    taken_out.clear();
    builder_.remove(marked, taken_out, workspace_->work);
    if (taken_out.empty()) return;
    Box region = taken_out[0].box;
    for (const auto& [item, box] : taken_out) {
        removed.push_back(item);
        volume_ -= rough_volume(box.size());
        enclose(region, box);
    }
    if (placed().empty()) return reset(bin_type());
    if (workspace_->needs_support) spaces_.forget_support_areas();
    workspace_->work += workspace_->maximal_spaces.vacate(spaces_, bin_type().rooms, placed(),
                                                          region, workspace_->data.clearance);
}

}  // namespace bnp
