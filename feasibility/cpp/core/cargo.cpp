#include "core/cargo.hpp"

#include <map>

namespace bnp {

Counts Load::counts() const {
    std::map<int, int> tally;
    for (const Placed& unit : placed) ++tally[unit.item];
    return {tally.begin(), tally.end()};
}

}  // namespace bnp
