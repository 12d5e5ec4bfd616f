#include "subsets/search.hpp"

#include <cmath>
#include <numeric>

#include "subsets/articles.hpp"

namespace bnp {
namespace {

constexpr std::size_t kDeepest = 400;
constexpr std::size_t kMostBounds = 8'000'000;  // that the levels of one path hold together
// Past this many units an oracle rarely decides in passing, so only its quick bounds are asked.
constexpr std::int64_t kMostUnitsSearched = 24;
constexpr Work kCareForAFind = 16;

bool is_whole(const Cargo& cargo, const std::vector<int>& limits) {
    return std::ranges::equal(limits, cargo.items, {}, {}, &ItemType::quantity);
}

}  // namespace

Enumerator::Search::Search(Enumerator& memory, const Prices& prices, Work care, const Limit& limit)
    : memory_(memory),
      prices_(prices),
      care_(care),
      excludes_(!memory.excluded_.empty() && is_whole(memory.cargo_, prices.limits)),
      articles_(articles_of(memory.cargo_, memory.hold_, prices, excludes_)),
      bound_(articles_, memory.rows_, limit),
      levels_(1),
      have_(prices.values.size()),
      threshold_(prices.floor) {
    Level& root = levels_.front();
    root.room.assign(bound_.rows(), 1 + kRowSlack);
    root.open.resize(articles_.size());
    std::iota(root.open.begin(), root.open.end(), 0);
    // Bounds are summed in floats, and each addition can lose 2^-53 of the total.
    const auto additions = static_cast<double>(articles_.size() + prices.terms.size());
    const double lost = std::max(1e-13, 0x1p-51 * additions);
    for (const Article& article : articles_) {
        margin_ += lost * std::abs(static_cast<double>(article.value)) * article.most;
    }
    for (const Term& term : prices.terms)
        margin_ += lost * std::abs(static_cast<double>(term.bonus));
}

Enumerated Enumerator::Search::run(Budget& budget, std::optional<Work> patience) {
    Level& root = levels_.front();
    budget.spend(static_cast<Work>(4 * articles_.size() * memory_.rows_.size()));
    if (!promising(root, budget)) return {{}, prices_.floor, true};
    bound_the_rest(root);

    std::vector<std::size_t> unfinished(root.open.size());
    std::iota(unfinished.begin(), unfinished.end(), 0);
    const auto finish = [&](std::size_t place, Work work) {
        if (budget.exhausted()) return false;
        const std::size_t before = finds_.size();
        if (patience) threshold_ = prices_.floor;
        Budget share(budget, work);
        const bool finished = branch(0, place, share);
        if (patience && finds_.size() > before) {
            finds_.erase(finds_.begin() + static_cast<std::ptrdiff_t>(before), finds_.end() - 1);
        }
        return finished;
    };
    if (patience) {
        const Work each = *patience / (std::ssize(root.open) + 1) + 1;
        std::erase_if(unfinished, [&](std::size_t place) { return finish(place, each); });
    }
    std::erase_if(unfinished, [&](std::size_t place) {
        if (!patience) return finish(place, budget.left());
        const Work work = finds_.empty() ? budget.left() : *patience - budget.spent();
        return work > 0 && finish(place, work);
    });

    std::ranges::stable_sort(finds_, std::greater{}, &Find::worth);
    Enumerated result{
        {}, finds_.empty() ? prices_.floor : finds_.front().worth, unfinished.empty()};
    for (Find& find : finds_) result.found.push_back(std::move(find.counts));
    for (const std::size_t place : unfinished) {
        // Whatever the count, each row's bound is at most its bound on this and later articles.
        const double most = std::min(reach(root, place, -1) + margin_, 0x1p62);
        result.upper = std::max(result.upper, static_cast<std::int64_t>(most));
    }
    return result;
}

// Tries each count of the article at `place`. Returns whether nothing was left unsearched.
bool Enumerator::Search::branch(std::size_t depth, std::size_t place, Budget& budget) {
    const Level& level = levels_[depth];
    const int article = level.open[place];
    if (reach(level, place, -1) <= needed()) return true;
    if (depth == kDeepest || depth * level.rest.size() > kMostBounds) return false;
    for (int count = bound_.how_many(article, level.room.data()); count > 0; --count) {
        if (!budget.spend(4)) return false;
        if (reach(level, place, count) <= needed()) continue;
        take(article, count);
        bool finished = true;
        if (!is_cut(article)) {
            descend(depth, place, count, budget);
            finished = visit(depth + 1, budget);
        }
        put_back(article, count);
        if (!finished) return false;
    }
    return true;
}

void Enumerator::Search::descend(std::size_t depth, std::size_t place, int count, Budget& budget) {
    if (levels_.size() == depth + 1) levels_.emplace_back();
    const Level& parent = levels_[depth];
    Level& child = levels_[depth + 1];
    const Article& article = articles_[parent.open[place]];
    child.value = parent.value + article.value * count;
    child.units = parent.units;
    for (const auto& [type, units] : article.parts) child.units += std::int64_t{units} * count;
    child.room = parent.room;
    const double* shares = bound_.shares(parent.open[place]);
    for (int row = 0; row < bound_.rows(); ++row) child.room[row] -= shares[row] * count;
    child.open.clear();
    const int type = article.parts.front().first;
    for (std::size_t later = place + 1; later < parent.open.size(); ++later) {
        const int other = parent.open[later];
        if (!memory_.conflict(type, articles_[other].parts.front().first, budget) &&
            bound_.how_many(other, child.room.data()) > 0) {
            child.open.push_back(other);
        }
    }
    budget.spend(static_cast<Work>(10 + parent.open.size() - place));
}

bool Enumerator::Search::visit(std::size_t depth, Budget& budget) {
    Level& level = levels_[depth];
    ++memory_.nodes_;
    if (!promising(level, budget)) return true;
    const std::int64_t its_worth = worth(level);
    const bool is_find =
        its_worth > threshold_ && !(excludes_ && memory_.excluded_.contains(chosen_));
    if (is_refuted(level.units, is_find ? care_ * kCareForAFind : care_, budget)) return true;
    if (budget.exhausted()) return false;
    if (is_find) record(its_worth);
    if (level.open.empty()) return true;
    bound_the_rest(level);
    if (drop_poor(level)) bound_the_rest(level);
    for (std::size_t place = 0; place < level.open.size(); ++place) {
        if (!branch(depth, place, budget)) return false;
    }
    return budget.spend(static_cast<Work>(4 * level.open.size()));
}

bool Enumerator::Search::promising(Level& level, Budget& budget) {
    level.hope = static_cast<double>(level.value);
    for (const Term& term : prices_.terms) {
        if (term.bonus > 0 || holds(term.least)) level.hope += static_cast<double>(term.bonus);
    }
    level.prices.resize(bound_.rows());
    Work steps = 2;
    const bool may = bound_.may_exceed(level.open, level.room.data(), needed() - level.hope,
                                       level.prices.data(), steps);
    budget.spend(steps);
    return may;
}

// Drops the open articles that are too poor to be in a find: Fekete et al.'s reduction tests.
bool Enumerator::Search::drop_poor(Level& level) const {
    return 0 < std::erase_if(level.open, [&](int article) {
               const double* shares = bound_.shares(article);
               const auto value = static_cast<double>(articles_[article].value);
               for (int row = 0; row < bound_.rows(); ++row) {
                   const double loss = level.prices[row] * shares[row] - value;
                   if (loss > 0 && level.rest[row] - loss <= needed()) return true;
               }
               return false;
           });
}

// Lagrangian bounds, at the level's prices, on the multiset with each tail of its open articles.
void Enumerator::Search::bound_the_rest(Level& level) const {
    const auto rows = static_cast<std::size_t>(bound_.rows());
    level.rest.resize((level.open.size() + 1) * rows);
    double* rest = &level.rest[level.open.size() * rows];
    for (std::size_t row = 0; row < rows; ++row) {
        rest[row] = level.hope + level.prices[row] * (std::max(level.room[row], 0.0) + kRowSlack);
    }
    for (std::size_t place = level.open.size(); place-- > 0; rest -= rows) {
        const Article& article = articles_[level.open[place]];
        const double* shares = bound_.shares(level.open[place]);
        for (std::size_t row = 0; row < rows; ++row) {
            const double gain =
                static_cast<double>(article.value) - level.prices[row] * shares[row];
            (rest - rows)[row] = rest[row] + std::max(0.0, gain) * article.most;
        }
    }
}

// A bound on the multisets whose next article is `count` of the one at `place`; -1 is any count.
double Enumerator::Search::reach(const Level& level, std::size_t place, int count) const {
    const Article& article = articles_[level.open[place]];
    const double* shares = bound_.shares(level.open[place]);
    const double* rest = &level.rest[(place + 1) * bound_.rows()];
    double least = HUGE_VAL;
    for (int row = 0; row < bound_.rows(); ++row) {
        const double gain = static_cast<double>(article.value) - level.prices[row] * shares[row];
        const double total = count < 0 ? std::max(gain, gain * article.most) : gain * count;
        least = std::min(least, rest[row] + total);
    }
    return least;
}

void Enumerator::Search::take(int article, int count) {
    for (const auto& [type, units] : articles_[article].parts) {
        have_[type] = units * count;
        const std::pair entry{type, units * count};
        chosen_.insert(std::ranges::lower_bound(chosen_, entry), entry);
    }
}

void Enumerator::Search::put_back(int article, int count) {
    for (const auto& [type, units] : articles_[article].parts) {
        have_[type] = 0;
        chosen_.erase(std::ranges::lower_bound(chosen_, std::pair{type, units * count}));
    }
}

bool Enumerator::Search::holds(const Counts& least) const {
    return std::ranges::all_of(least,
                               [this](auto part) { return have_[part.first] >= part.second; });
}

// Whether the article just taken completes a cut or a barred multiset.
bool Enumerator::Search::is_cut(int article) const {
    const auto held = [this](const Counts& least) { return holds(least); };
    for (const auto& [type, units] : articles_[article].parts) {
        if (std::ranges::any_of(memory_.cuts_[type], held)) return true;
    }
    return std::ranges::any_of(prices_.barred, held);
}

bool Enumerator::Search::is_refuted(std::int64_t units, Work care, Budget& budget) {
    budget.spend(10 + std::ssize(chosen_));
    if (units > kMostUnitsSearched) return memory_.oracle_.screen(chosen_, budget);
    Budget share(budget, care);
    return memory_.oracle_.relaxed(chosen_, share) == Verdict::refuted;
}

std::int64_t Enumerator::Search::worth(const Level& level) const {
    std::int64_t sum = level.value;
    for (const Term& term : prices_.terms) sum += holds(term.least) ? term.bonus : 0;
    return sum;
}

// Worths are whole, so a bound that stays below the next one up rules out a find.
double Enumerator::Search::needed() const {
    return static_cast<double>(threshold_) + 0.99 - margin_;
}

void Enumerator::Search::record(std::int64_t worth) {
    threshold_ = worth;
    finds_.push_back({worth, chosen_});
}

}  // namespace bnp
