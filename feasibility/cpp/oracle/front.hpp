// One front for all the searches: it picks them by the shape of the question, and interleaves them.
#pragma once

#include <string_view>

#include "core/cargo.hpp"
#include "oracle/question.hpp"

namespace bnp {

struct Method {
    std::string_view name;
    Search search;
    Pattern pattern;  // its refutations hold for this pattern and the stricter ones
};

std::span<const Method> methods();

// The method of this name, or null for "auto". Throws std::invalid_argument for any other name.
const Method* method_named(std::string_view name);

// Answers for one pattern, with one method alone if it is given. The largest kind should come
// first. `tried` is a budget that was not enough before; the rounds that it paid for are skipped.
Verdict settle(const Question& question, Pattern pattern, const Method* only, Work tried,
               Budget& budget, Packing& packing);

}  // namespace bnp
