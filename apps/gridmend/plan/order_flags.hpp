#pragma once

#include "advice/orders.hpp"
#include "advice/staffing.hpp"
#include "formats/wall_clock.hpp"
#include "gridmend/command.hpp"

namespace gridmend {

/// The flags of `plan` by which a dispatcher gives orders, and sets a target.
class OrderFlags {
  public:
    /// The targets are members of this.
    void add_to(std::vector<Option>& options);

    double confidence() const { return confidence_; }
    bool has_target() const { return !target_.empty(); }
    bool names_crews() const { return !pins_.empty() || !bans_.empty(); }

    // These throw InputError.
    std::vector<DispatchOrder> orders(const Network& network,
                                      const std::optional<WallClock>& clock) const;
    std::optional<Target> target(const std::optional<WallClock>& clock) const;

  private:
    std::vector<std::string> pins_, bans_, deadlines_;
    std::string target_;
    double confidence_ = 0.9;
};

}  // namespace gridmend
