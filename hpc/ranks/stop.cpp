#include "ranks/stop.hpp"

#include <array>
#include <csignal>
#include <utility>

namespace gridmend {
namespace {

constexpr std::array<std::pair<int, const char*>, 4> stop_signals = {
    {{SIGUSR1, "SIGUSR1"}, {SIGTERM, "SIGTERM"}, {SIGINT, "SIGINT"}, {SIGHUP, "SIGHUP"}}};

std::atomic<int> noted = 0;

void note(int number) { noted = number; }

}  // namespace

void catch_stop_signals() {
    for (const auto& [number, name] : stop_signals) {
        struct sigaction action {};
        sigaction(number, nullptr, &action);
        if (number == SIGHUP && action.sa_handler == SIG_IGN) continue;  // Under nohup.
        action.sa_handler = note;
        action.sa_flags = number == SIGINT ? SA_RESTART | SA_RESETHAND : SA_RESTART;
        sigaction(number, &action, nullptr);
    }
    // These would kill us with work unsaved. Ignored, they become failed writes.
    std::signal(SIGXFSZ, SIG_IGN);
    std::signal(SIGPIPE, SIG_IGN);
}

std::string stop_signal() {
    for (const auto& [number, name] : stop_signals) {
        if (number == noted) return name;
    }
    return "";
}

}  // namespace gridmend
