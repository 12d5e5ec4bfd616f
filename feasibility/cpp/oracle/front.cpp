#include "oracle/front.hpp"

#include <stdexcept>
#include <string>

#include "oracle/bounds.hpp"
#include "oracle/greedy.hpp"
#include "oracle/patterns.hpp"
#include "oracle/reduce.hpp"
#include "oracle/scales.hpp"
#include "oracle/searches.hpp"

namespace bnp {
namespace {

constexpr Method kRelations{"relations", search_relations, Pattern::general};
constexpr Method kGreedy{"greedy", search_greedy, Pattern::general};
constexpr Method kLearning{"learning", search_learning, Pattern::general};
constexpr Method kTurns{"turns", search_turns, Pattern::general};
constexpr Method kSweep{"sweep", search_sweep, Pattern::general};
constexpr Method kScales{"scales", search_scales, Pattern::general};
constexpr std::array kMethods{kRelations, kGreedy, kLearning, kTurns, kSweep, kScales};

Verdict attempt(const Method& method, const Question& question, Pattern pattern, Budget& budget,
                Work work, Packing& packing) {
    packing.clear();
    Budget share(budget, work);
    const Verdict verdict = method.search(question, share, packing);
    const bool carries = verdict == Verdict::fits
                             ? method.pattern >= pattern || obeys(pattern, packing, share)
                             : loosest(method.pattern, question.axes()) <= pattern;
    return carries ? verdict : Verdict::unknown;
}

}  // namespace

std::span<const Method> methods() { return kMethods; }

const Method* method_named(std::string_view name) {
    if (name == "auto") return nullptr;
    const auto found = std::ranges::find(kMethods, name, &Method::name);
    if (found == kMethods.end()) throw std::invalid_argument("no search " + std::string(name));
    return &*found;
}

Verdict settle(const Question& question, Pattern pattern, const Method* only, Work /*tried*/,
               Budget& budget, Packing& packing) {
    if (only != nullptr) {
        Reduction r(question, budget);
        if (r.refuted()) return Verdict::refuted;
        Verdict v = r.question().kinds.empty() ? Verdict::fits : attempt(*only, r.question(), pattern, budget, budget.left(), packing);
        if (v == Verdict::fits) packing = r.lift(packing);
        return v;
    }
    if (pack_by_cuts(question, budget, packing) == Verdict::fits) return Verdict::fits;
    Verdict verdict = attempt(kRelations, question, pattern, budget, 3000, packing);
    if (verdict != Verdict::unknown) return verdict;
    verdict = attempt(kGreedy, question, pattern, budget,
                      std::min<Work>(budget.left() / 4, 100'000), packing);
    if (verdict != Verdict::unknown) return verdict;
    return attempt(kRelations, question, pattern, budget, budget.left(), packing);
}

}  // namespace bnp
