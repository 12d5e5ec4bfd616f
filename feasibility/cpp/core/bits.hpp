// Sets of at most 64 members.
#pragma once

#include <bit>
#include <cstdint>

namespace bnp {

using Mask = std::uint64_t;
constexpr int kMaskBits = 64;

constexpr Mask bit(int index) { return Mask{1} << index; }
constexpr Mask bits_below(int count) { return count >= kMaskBits ? ~Mask{0} : bit(count) - 1; }
constexpr bool has(Mask set, int index) { return (set >> index & 1U) != 0; }
constexpr int lowest(Mask set) { return std::countr_zero(set); }

// The members of a set in rising order, for a range-based loop.
struct Members {
    Mask rest;

    Members begin() const { return *this; }
    static Members end() { return {0}; }
    int operator*() const { return lowest(rest); }
    void operator++() { rest &= rest - 1; }
    bool operator==(const Members&) const = default;
};

}  // namespace bnp
