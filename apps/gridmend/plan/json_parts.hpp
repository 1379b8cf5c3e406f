#pragma once

#include <nlohmann/json.hpp>

#include "gridmend/plan/plan.hpp"

namespace gridmend {

using Json = nlohmann::ordered_json;

/// Bytes that are not UTF-8 are replaced.
std::string json_text(const Json& json, int indent = -1);

/// `expected`, `p10`, `p90`, `likely`, `earliest` and `latest`, and with a clock each again as a
/// time.
Json times_json(const Plan& plan, const PowerBack& back);

Json task_json(const Plan& plan, const Task& task);

}  // namespace gridmend
