#pragma once

#include "recovery/situation.hpp"

namespace gridmend {

/// Uniformly random, and the same at every epoch of a scenario.
Order random_order(const Situation& situation);

/// Most demand behind it first.
Order downstream_order(const Situation& situation);

/// Most demand restored per day of work first: optimal for one crew on a tree.
Order rho_order(const Situation& situation);

/// The user's list, then the rest by `rho_order`.
Order priority_order(const Situation& situation);

/// Our best rule for the situation's objective.
Order index_order(const Situation& situation);

/// `rho_order`, but a rostered crew that is free weighs each job's ratio by the share of its time
/// there that would be work, and not travel or waiting, to the `power`.
Order nearby_order_by(const Situation& situation, int power);

/// That, at the power that did best on rural feeders.
Order nearby_order(const Situation& situation);

/// Today's practice where damage is hidden. Crews go outwards from the supply along the feeders
/// with the most demand. Each keeps to its branch until that ends, and repairs what it finds.
Order patrol_order(const Situation& situation);

/// `index_order` on the wires alone, blind to needs and ratings: each utility planning by itself.
Order separate_order(const Situation& situation);

}  // namespace gridmend
