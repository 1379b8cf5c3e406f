#pragma once

namespace gridmend {

/// How a run ended.
enum class Outcome {
    done,
    stopped,  ///< With its work saved.
    bad_input,
    failed,
    host_lost,  ///< The work is saved, but the ranks cannot end together.
};

}  // namespace gridmend
