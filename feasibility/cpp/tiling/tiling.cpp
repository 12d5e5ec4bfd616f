#include "tiling/tiling.hpp"

#include <map>

#include "rules/finish.hpp"
#include "tiling/cover.hpp"
#include "tiling/skyline.hpp"

namespace bnp {
namespace {

// The boxes' volume less that of the bins.
Wide surplus(const Question& question, int bins) {
    Wide total = -content(question.bin) * bins;
    for (int k = 0; k < question.kind_count(); ++k) {
        total += content(question.sides(k, 0)) * question.kinds[k].count;
    }
    return total;
}

bool is_perfect(const Question& question) {
    if (question.axes() > 3 || surplus(question, 1) != 0) return false;
    // With an axis left out, the orientations of one kind may differ in volume.
    for (int k = 0; k < question.kind_count(); ++k) {
        for (int turn = 1; turn < question.kinds[k].turns; ++turn) {
            if (content(question.sides(k, turn)) != content(question.sides(k, 0))) return false;
        }
    }
    return true;
}

bool keeps_floor(const Question& question, const Packing& packing) {
    for (int box = 0; box < packing.boxes(); ++box) {
        const Coord level = packing.low[(box + 1) * question.axes() - 1];
        if (question.kinds[packing.kind[box]].floor_only && level > 0) return false;
    }
    return true;
}

Verdict fill_one(const Question& question, bool wheels, Budget& budget, Packing& packing) {
    return fill_with_slabs(question, 1, wheels, budget, [&](const std::vector<Packing>& full) {
        if (!keeps_floor(question, full[0])) return false;
        packing = full[0];
        return true;
    });
}

// A bin that is one step thin holds a packing in two dimensions.
std::vector<int> axes_that_matter(const Hold& hold) {
    const auto thin = std::ranges::find(hold.size, 1) - hold.size.begin();
    std::vector<int> axes{0, 1, 2};
    std::erase(axes, thin);
    return axes;
}

Question question_of(const Cargo& cargo, const Hold& hold, const Counts& counts,
                     const std::vector<int>& axes) {
    const auto project = [&](const Size& size) {
        std::vector<Coord> sides;
        sides.reserve(axes.size());
        for (const int axis : axes) sides.push_back(size[axis]);
        return sides;
    };
    Question question{project(hold.size), {}, {}};
    for (const auto& [item, count] : counts) {
        question.add_kind(count, cargo.items[item].floor_only && axes.back() == kUp);
        for (const Size& size : cargo.items[item].orientations) {
            if (fits_in(size, hold.size)) question.add_turn(project(size));
        }
    }
    return question;
}

Load load_of(const Packing& packing, const Hold& hold, const Counts& counts,
             const std::vector<int>& axes) {
    Load load{hold.index, {}};
    for (int box = 0; box < packing.boxes(); ++box) {
        Size low{};
        Size size{1, 1, 1};
        for (std::size_t k = 0; k < axes.size(); ++k) {
            low[axes[k]] = packing.low[box * axes.size() + k];
            size[axes[k]] = packing.size[box * axes.size() + k];
        }
        load.placed.push_back({counts[packing.kind[box]].first, Box::at(low, size)});
    }
    return load;
}

bool splits_a_group(const Cargo& cargo, const std::vector<Load>& loads) {
    std::map<int, const Load*> homes;
    for (const Load& load : loads) {
        for (const Placed& unit : load.placed) {
            const int group = cargo.items[unit.item].group;
            if (group >= 0 && homes.emplace(group, &load).first->second != &load) return true;
        }
    }
    return false;
}

}  // namespace

Verdict tile_guillotine(const Question& question, Budget& budget, Packing& packing) {
    return is_perfect(question) ? fill_one(question, false, budget, packing) : Verdict::unknown;
}

Verdict tile_general(const Question& question, Budget& budget, Packing& packing) {
    if (!is_perfect(question)) return Verdict::unknown;
    if (question.axes() == 2) return fill_skyline(question, 0, budget, packing);
    const Verdict verdict = fill_one(question, true, budget, packing);
    return verdict == Verdict::fits ? verdict : Verdict::unknown;
}

Verdict tile(const Cargo& cargo, const Hold& hold, const Counts& counts, int bins,
             std::uint64_t seed, Budget& budget, std::vector<Load>& loads) {
    const auto barred = [&](const auto& entry) { return !hold.admits[entry.first]; };
    if (std::ranges::any_of(counts, barred)) return Verdict::refuted;
    if (!budget.spend(30 * std::ssize(counts))) return Verdict::unknown;
    const std::vector<int> axes = axes_that_matter(hold);
    const Question question = question_of(cargo, hold, counts, axes);
    if (const Wide excess = surplus(question, bins); excess != 0) {
        return excess > 0 ? Verdict::refuted : Verdict::unknown;
    }
    const auto accept = [&](const std::vector<Packing>& full) {
        std::vector<Load> found;
        for (const Packing& packing : full) {
            found.push_back(load_of(packing, hold, counts, axes));
            if (!finish(cargo, hold, found.back())) return false;
        }
        if (splits_a_group(cargo, found)) return false;
        loads = std::move(found);
        return true;
    };
    const bool guillotine = cargo.pattern == Pattern::guillotine;
    if (!guillotine && bins == 1 && axes.size() == 2) {
        std::vector<Packing> full(1);
        const Verdict verdict = fill_skyline(question, seed, budget, full[0]);
        return verdict != Verdict::fits || accept(full) ? verdict : Verdict::unknown;
    }
    const Verdict verdict = fill_with_slabs(question, bins, !guillotine, budget, accept);
    return guillotine || verdict == Verdict::fits ? verdict : Verdict::unknown;
}

}  // namespace bnp
