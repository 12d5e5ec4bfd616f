#include "beam/loader.hpp"

#include <utility>

namespace bnp::beam {
namespace {

// The distance of a space that the open group cannot use.
constexpr double kSetAside = std::numeric_limits<double>::infinity();

}  // namespace

Loader::Loader(const Catalogue& catalogue, int patience)
    : catalogue_(catalogue),
      stock_(catalogue.stock),
      carver_(stock_, catalogue.style),
      chooser_(catalogue, patience, work_) {}

State Loader::empty_bin() const {
    State state;
    state.spaces.push_back(carver_.space(Box::at({}, stock_.hold.size)));
    for (const Kind& kind : stock_.kinds) state.left.push_back(kind.limit);
    state.in_stock.assign(catalogue_.words(), ~Word{0});
    state.weight_left = stock_.max_weight;
    state.units_left = stock_.hold.max_items;
    return state;
}

std::span<const Choice> Loader::choices(State& state, int wanted) {
    std::vector<Space>& spaces = state.spaces;
    while (!spaces.empty()) {
        work_ += 5 + static_cast<Work>(spaces.size() / 3);
        std::swap(*std::ranges::min_element(spaces, {}, &Space::distance), spaces.back());
        if (spaces.back().distance == kSetAside) break;
        const Box& room = spaces.back().box;
        const Corner corner{
            room, {carver_.flipped(room, 0), carver_.flipped(room, 1), carver_.flipped(room, 2)}};
        const std::span<const Choice> found = chooser_.best(state, corner, wanted);
        if (!found.empty()) return found;
        if (state.open_group >= 0) {
            spaces.back().distance = kSetAside;
        } else {
            spaces.pop_back();
        }
    }
    return {};
}

void Loader::apply(State& state, const Move& move) {
    const Block& block = catalogue_.blocks[move.block];
    const Size size = move.box.size();
    const int copies =
        block.most_copies == kOnce ? 1 : static_cast<int>(volume(copies_in(size, block.size)));
    if (stock_.cargo.pattern == Pattern::guillotine) {
        // Using a space makes the cut that bounds it, so no other space may reach into it.
        const Space space = state.spaces.back();
        work_ += carver_.carve(state.spaces, space.box);
        state.spaces.push_back(space);
    }
    work_ += 10 + carver_.carve(state.spaces, move.box);
    if (stock_.cargo.stacking) {
        pieces_.clear();
        catalogue_.blocks.unpack(block, move.box, pieces_);
        pile_up(stock_, pieces_, state.piles, true, work_);
    }
    for (const Need& need : catalogue_.blocks.needs(block)) {
        take(state, need.kind, need.count * copies);
    }
    if (stock_.tagged) {
        for (const Need& need : catalogue_.blocks.needs(block)) {
            shun(state, stock_.kinds[need.kind].type->shuns);
        }
    }
    state.moves.push_back(move);
    state.weight_left -= block.weight * copies;
    state.units_left -= block.units * copies;
    state.all = {state.all.value + block.value * copies, state.all.key + block.key * copies,
                 state.all.moves + 1};
    if (block.group >= 0) track_group(state, block.group, block.units * copies);
    if (state.open_group < 0) state.whole = state.all;
}

void Loader::take(State& state, int kind, int count) {
    const int before = std::exchange(state.left[kind], state.left[kind] - count);
    work_ += catalogue_.strike(kind, before, before - count, state.in_stock.data());
}

void Loader::shun(State& state, const Tags& tags) {
    if ((tags & ~state.shunned).none()) return;
    state.shunned |= tags;
    work_ += stock_.size();
    for (int kind = 0; kind < stock_.size(); ++kind) {
        if ((stock_.kinds[kind].type->tags & tags).any()) take(state, kind, state.left[kind]);
    }
}

void Loader::track_group(State& state, int group, int units) {
    if (state.open_group < 0) state.owed = stock_.groups[group].units;
    state.owed -= units;
    state.open_group = state.owed > 0 ? group : -1;
    if (state.owed > 0) return;
    for (Space& space : state.spaces) space = carver_.space(space.box);
}

bool Loader::complete(State& state, Budget& budget) {
    do {
        const std::span<const Choice> found = choices(state, 1);
        if (found.empty()) {
            const int failed = state.open_group;
            if (failed < 0 || !state.can_go_back) {
                pay(budget);
                return true;
            }
            std::swap(state, before_group_);
            for (const int kind : stock_.groups[failed].kinds) take(state, kind, state.left[kind]);
            continue;
        }
        const Move move = found[0].move;
        if (state.open_group < 0 && catalogue_.blocks[move.block].group >= 0) {
            before_group_ = state;
            state.can_go_back = true;
            work_ += static_cast<Work>(state.bytes() / 200);
        }
        apply(state, move);
    } while (pay(budget));
    return false;
}

bool Loader::pay(Budget& budget) { return budget.spend(std::exchange(work_, 0)); }

}  // namespace bnp::beam
