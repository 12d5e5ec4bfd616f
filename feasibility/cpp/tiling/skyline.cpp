// Where no gap may be left, some rectangle starts at the left end of each valley of the skyline.
// The search fills the narrowest valley (Lesh et al.; Kenmochi et al.), and restarts with longer
// and longer runs in random orders, so that the last run is a complete one.
#include "tiling/skyline.hpp"

#include <array>
#include <bit>
#include <cmath>

#include "core/random.hpp"

namespace bnp {
namespace {

constexpr int kMaxBoxes = 500;

// The lengths that some of the rectangles make in a row. Longer ones are taken to be possible.
class Sums {
  public:
    bool has(Coord length) const { return length >= kBits || ((bits_ >> length) & 1U) != 0; }
    void add(Coord a, Coord b) { bits_ |= shifted(a) | shifted(b); }

  private:
    static constexpr Coord kBits = 128;
    unsigned __int128 shifted(Coord by) const { return by < kBits ? bits_ << by : 0; }
    unsigned __int128 bits_ = 1;
};

struct Rectangle {
    int kind;
    Coord width;
    Coord height;
};

struct Ledge {
    Coord x;
    Coord width;
    Coord y;
};

class SkylineSearch {
  public:
    SkylineSearch(const Question& question, std::uint64_t seed, Budget& budget)
        : question_(question), budget_(budget), random_(seed) {
        for (const Kind& kind : question.kinds) left_.push_back(kind.count);
        boxes_ = static_cast<int>(question.boxes());
        skylines_.resize(boxes_ + 1);
        choices_.resize(boxes_);
    }

    Verdict run(Packing& packing) {
        for (std::uint64_t run = 1; !budget_.exhausted(); ++run) {
            begin(run % 2 == 0 && !question_.has_floor());
            nodes_left_ = 20 * boxes_ * luby((run + 1) / 2);
            if (extend(0)) {
                record(packing);
                return Verdict::fits;
            }
            if (!stopped()) return Verdict::refuted;
        }
        return Verdict::unknown;
    }

  private:
    struct Choice {
        double cost;
        int rectangle;
    };

    double noise_ = 1, fit_ = 1, area_ = 1;

    static std::int64_t luby(std::uint64_t run) {
        while (!std::has_single_bit(run + 1)) run -= std::bit_floor(run) - 1;
        return static_cast<std::int64_t>(run + 1) / 2;
    }

    bool stopped() const { return nodes_left_ <= 0 || budget_.exhausted(); }

    // One way round is often far easier than the other.
    void begin(bool swapped) {
        across_ = swapped ? 1 : 0;
        width_ = question_.bin[across_];
        height_ = question_.bin[1 - across_];
        rectangles_.clear();
        for (int k = 0; k < question_.kind_count(); ++k) {
            for (int turn = 0; turn < question_.kinds[k].turns; ++turn) {
                const Sides sides = question_.sides(k, turn);
                rectangles_.push_back({k, sides[across_], sides[1 - across_]});
            }
        }
        std::ranges::stable_sort(rectangles_, {}, &Rectangle::width);
        skylines_[0] = {{0, width_, 0}};
        budget_.spend(5 * std::ssize(rectangles_));
    }

    bool extend(int depth) {
        if (depth == boxes_) return true;
        --nodes_left_;
        budget_.spend(5 + std::ssize(rectangles_) / 2);
        const std::vector<Ledge>& skyline = skylines_[depth];
        const int valley = narrowest_valley(skyline);
        if (valley < 0) return false;
        list_choices(skyline, valley, choices_[depth]);
        for (const Choice& choice : choices_[depth]) {
            if (stopped()) return false;
            const Rectangle& rectangle = rectangles_[choice.rectangle];
            raise(skyline, valley, rectangle, skylines_[depth + 1]);
            --left_[rectangle.kind];
            placed_.emplace_back(rectangle, skyline[valley]);
            if (extend(depth + 1)) return true;
            placed_.pop_back();
            ++left_[rectangle.kind];
        }
        return false;
    }

    Coord level(const std::vector<Ledge>& skyline, int index) const {
        return index < 0 || index >= std::ssize(skyline) ? height_ : skyline[index].y;
    }

    // -1 if the rectangles that are left cannot fill what is above the skyline.
    int narrowest_valley(const std::vector<Ledge>& skyline) {
        widths_ = heights_ = {};
        Coord tallest = 0;
        for (int k = 0; k < question_.kind_count(); ++k) {
            if (left_[k] == 0) continue;
            const int turns = question_.kinds[k].turns;
            const Sides a = question_.sides(k, 0), b = question_.sides(k, turns - 1);
            tallest = std::max(tallest, std::min(a[1 - across_], b[1 - across_]));
            for (int copy = 0; copy < left_[k]; ++copy) {
                widths_.add(a[across_], b[across_]);
                heights_.add(a[1 - across_], b[1 - across_]);
            }
        }
        int narrowest = -1;
        Coord lowest = height_;
        for (int i = 0; i < std::ssize(skyline); ++i) {
            const Ledge& ledge = skyline[i];
            lowest = std::min(lowest, ledge.y);
            if (!heights_.has(height_ - ledge.y)) return -1;
            const Coord rim = std::min(level(skyline, i - 1), level(skyline, i + 1));
            if (rim <= ledge.y) continue;
            if (!widths_.has(ledge.width) || !can_fill(ledge, rim)) return -1;
            if (narrowest < 0 || ledge.width < skyline[narrowest].width) narrowest = i;
        }
        return lowest + tallest <= height_ ? narrowest : -1;
    }

    // Up to its rim, a valley is filled by rectangles that are no wider than it.
    bool can_fill(const Ledge& valley, Coord rim) const {
        Area missing = Area{valley.width} * (rim - valley.y);
        for (const Rectangle& r : rectangles_) {
            if (r.width > valley.width || missing <= 0) break;
            if (valley.y + r.height > height_) continue;
            missing -= Area{r.width} * std::min(r.height, rim - valley.y) * left_[r.kind];
        }
        return missing <= 0;
    }

    // Large rectangles come first, and those that leave fewer steps in the skyline.
    void list_choices(const std::vector<Ledge>& skyline, int valley, std::vector<Choice>& choices) {
        const Ledge& ledge = skyline[valley];
        choices.clear();
        for (int i = 0; i < std::ssize(rectangles_); ++i) {
            const Rectangle& r = rectangles_[i];
            if (r.width > ledge.width) break;
            const Coord top = ledge.y + r.height;
            if (left_[r.kind] == 0 || top > height_) continue;
            if (ledge.y > 0 && question_.kinds[r.kind].floor_only) continue;
            if (!widths_.has(ledge.width - r.width) || !heights_.has(height_ - top)) continue;
            const bool spans = r.width == ledge.width;
            const int flush = spans + (top == level(skyline, valley - 1)) +
                              (spans && top == level(skyline, valley + 1));
            const float bulk = std::log(static_cast<float>(r.width) * static_cast<float>(r.height));
            choices.push_back({noise_ * random_.uniform() - fit_ * flush - area_ * bulk, i});
        }
        budget_.spend(3 * std::ssize(choices));
        std::ranges::sort(choices, {}, &Choice::cost);
    }

    static void raise(const std::vector<Ledge>& before, int valley, const Rectangle& rectangle,
                      std::vector<Ledge>& after) {
        const auto append = [&](const Ledge& ledge) {
            if (!after.empty() && after.back().y == ledge.y) {
                after.back().width += ledge.width;
            } else if (ledge.width > 0) {
                after.push_back(ledge);
            }
        };
        const auto [x, width, y] = before[valley];
        after.assign(before.begin(), before.begin() + valley);
        append({x, rectangle.width, y + rectangle.height});
        append({x + rectangle.width, width - rectangle.width, y});
        std::for_each(before.begin() + valley + 1, before.end(), append);
    }

    void record(Packing& packing) const {
        for (const auto& [rectangle, ledge] : placed_) {
            std::array low{ledge.x, ledge.y};
            std::array size{rectangle.width, rectangle.height};
            std::swap(low[0], low[across_]);
            std::swap(size[0], size[across_]);
            packing.add(rectangle.kind, low, size);
        }
    }

    const Question& question_;
    Budget& budget_;
    Random random_;
    int boxes_ = 0;
    int across_ = 0;  // the question's axis along which the skyline runs
    Coord width_ = 0;
    Coord height_ = 0;
    std::int64_t nodes_left_ = 0;
    std::vector<Rectangle> rectangles_;  // narrowest first
    std::vector<int> left_;              // by kind
    Sums widths_;
    Sums heights_;
    std::vector<std::vector<Ledge>> skylines_;  // by depth
    std::vector<std::vector<Choice>> choices_;  // by depth
    std::vector<std::pair<Rectangle, Ledge>> placed_;
};

}  // namespace

Verdict fill_skyline(const Question& question, std::uint64_t seed, Budget& budget,
                     Packing& packing) {
    const auto turns_freely = [](const Kind& kind) { return kind.turns > 2; };
    if (question.boxes() > kMaxBoxes || std::ranges::any_of(question.kinds, turns_freely)) {
        return Verdict::unknown;
    }
    return SkylineSearch(question, seed, budget).run(packing);
}

}  // namespace bnp
