#pragma once

#include "subsets/enumerator.hpp"
#include "subsets/knapsack_bound.hpp"

namespace bnp {

// The articles that a best multiset may need, largest first. One of no worth is left out,
// unless a term rewards it or `keep_all` says that a bin may need it to stand.
std::vector<Article> articles_of(const Cargo& cargo, const Hold& hold, const Prices& prices,
                                 bool keep_all);

}  // namespace bnp
