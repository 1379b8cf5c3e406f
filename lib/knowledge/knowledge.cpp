#include "knowledge/knowledge.hpp"

namespace gridmend {

namespace {

class FullKnowledge final : public Knowledge {
  public:
    DamageGraph seen(const DamageGraph& damage, std::span<const int> left) const override {
        return damage.remaining(left);
    }
};

}  // namespace

const Knowledge& full_knowledge() {
    static const FullKnowledge knowledge;
    return knowledge;
}

}  // namespace gridmend
