// Small boxes make a search slow and seldom decide it. So this packs the largest few exactly, adds
// the others greedily, and takes in the first that finds no room.
#include "core/bits.hpp"
#include "oracle/greedy.hpp"
#include "oracle/reduce.hpp"
#include "oracle/searches.hpp"

namespace bnp {
namespace {

Question first_boxes(Question question, int boxes) {
    std::size_t kinds = 0;
    for (; boxes > 0; ++kinds) {
        int& count = question.kinds[kinds].count;
        count = std::min(count, boxes);
        boxes -= count;
    }
    if (kinds < question.kinds.size()) question.turned.resize(question.kinds[kinds].first);
    question.kinds.resize(kinds);
    return question;
}

Verdict search_part(const Question& part, Budget& budget, Packing& packing) {
    packing.clear();
    if (Budget share(budget, budget.left() / 8);
        search_greedy(part, share, packing) == Verdict::fits) {
        return Verdict::fits;
    }
    return search_reduced(part, search_strongest, budget, packing);
}

}  // namespace

Verdict search_largest(const Question& question, Budget& budget, Packing& packing) {
    int boxes = 0;
    while (complete(question, budget, packing) >= 0) {
        boxes = std::max(boxes, packing.boxes()) + 1;
        if (boxes > std::min<std::int64_t>(question.boxes(), kMaskBits) || budget.exhausted())
            return Verdict::unknown;
        Budget share(budget, boxes < question.boxes() ? budget.left() / 2 : budget.left());
        const Verdict verdict = search_part(first_boxes(question, boxes), share, packing);
        if (verdict == Verdict::refuted) return verdict;
        if (verdict == Verdict::unknown) packing.clear();
    }
    return Verdict::fits;
}

}  // namespace bnp
