// Linear rows that every load of a bin obeys, for the knapsack bounds of the enumeration.
#pragma once

#include <vector>

#include "core/cargo.hpp"

namespace bnp {

// By item type, the share of the bin that one unit uses up. The shares in a load add up to at
// most 1, but for rounding, which stays far below kRowSlack.
using Row = std::vector<double>;
constexpr double kRowSlack = 1e-11;

// The product of conservative scales, one for each axis, under which `counts` is largest.
Row tightest_scale(const Cargo& cargo, const Hold& hold, const Counts& counts);

// Volume, weight, number of items, and the products of the simplest scales.
std::vector<Row> standard_rows(const Cargo& cargo, const Hold& hold);

}  // namespace bnp
