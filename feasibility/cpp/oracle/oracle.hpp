// Can these items share one bin of this type?
#pragma once

#include <string_view>

#include "core/opp_instance.hpp"
#include "core/problem.hpp"
#include "exact/points/places.hpp"
#include "exact/points/search.hpp"
#include "oracle/verdict_cache.hpp"
#include "rules/floor_restriction.hpp"

namespace bnp {

struct Method;

// Thread-safe. The problem data must outlive it. Whether groups are whole is not its business.
class Oracle {
  public:
    Oracle(const ProblemData& data, BinType bin_type, std::string_view search = "auto");

    // Under every rule. `fits` comes with a load, in loading order.
    std::pair<Verdict, std::optional<Load>> decide(const Counts& counts, Budget& budget);

    // Sizes, resources and what the other rules imply for every superset. Never `excluded`.
    Verdict relaxed(const Counts& counts, Budget& budget);

    // Whether the items are refuted by the cache or by a quick bound.
    bool screen(const Counts& counts, Budget& budget) const;

    // The room, and the places in it that the items need, if they are few enough to list.
    std::optional<std::pair<Size, std::vector<Places>>> places(const Counts& counts,
                                                               Budget& budget) const;

    // Like `relaxed`, by a cover of these points of that room. `decide` then knows the verdict.
    Verdict cover(const Counts& counts, const WeightedPoints& points, Budget& budget);

    // Takes in a load that obeys every rule, and that was found elsewhere.
    void remember(const Load& load);

    const ProblemData& data() const { return data_; }
    const BinType& bin_type() const { return bin_type_; }

  private:
    struct Asked;

    Asked ask(const Counts& counts) const;
    bool breaks_limits(const Counts& counts) const;
    bool overfills_floor(const Asked& asked, Budget& budget) const;
    Verdict with_rules(const Counts& counts, Budget& budget, Load& load);
    Verdict relax(const Counts& counts, Budget& budget, std::vector<Placed>* placed);
    Verdict search(const Counts& counts, const Asked& asked, Work tried, Budget& budget,
                   Packing& packing) const;

    const ProblemData& data_;
    BinType bin_type_;
    const Method* only_;
    std::vector<FloorRestriction> restrictions_;
    VerdictCache cache_;
};

}  // namespace bnp
