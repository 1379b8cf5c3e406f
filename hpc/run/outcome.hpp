#pragma once

namespace gridmend {

/// How a run ended.
enum class Outcome {
    done,
    stopped,  ///< With its work saved.
    bad_input,
    failed,
};

}  // namespace gridmend
