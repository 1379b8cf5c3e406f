#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

namespace gridmend {

/// Union-find over 0 to size - 1. A set is named by its smallest member.
class DisjointSets {
  public:
    explicit DisjointSets(std::size_t size) : parent_(size) {
        std::iota(parent_.begin(), parent_.end(), 0);
    }

    int find(int member) {
        while (parent_[member] != member) member = parent_[member] = parent_[parent_[member]];
        return member;
    }

    /// False if the two were in one set already.
    bool join(int a, int b) {
        a = find(a);
        b = find(b);
        parent_[std::max(a, b)] = std::min(a, b);
        return a != b;
    }

  private:
    std::vector<int> parent_;
};

}  // namespace gridmend
