// The rules that ask only what is in a bin, not where: weight, max_items, admits and apart.
#pragma once

#include "core/cargo.hpp"

namespace bnp {

// Cheap to copy. It must not outlive its cargo and hold.
class Tally {
  public:
    Tally(const Cargo& cargo, const Hold& hold) : cargo_(&cargo), hold_(&hold) {}

    // How many more units of a type may go in. Its quantity is not looked at.
    int room(int item) const;

    // Whether room(item) > 0.
    bool takes(int item) const {
        const ItemType& type = cargo_->items[item];
        return hold_->admits[item] && units_ < hold_->max_items &&
               (!hold_->max_weight || weight_ + type.weight <= *hold_->max_weight) &&
               (tagged_.empty() || (type.shuns & tags_).none());
    }

    void add(int item, int count = 1);
    void remove(int item, int count = 1);

    std::int64_t units() const { return units_; }
    Wide weight() const { return weight_; }

  private:
    const Cargo* cargo_;
    const Hold* hold_;
    Wide weight_ = 0;
    std::int64_t units_ = 0;
    Tags tags_;
    std::vector<std::pair<int, int>> tagged_;  // (type, count) of the types that have tags
};

}  // namespace bnp
