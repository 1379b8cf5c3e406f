#include "reducer/tally_tree.hpp"

namespace gridmend {

Tally TallyTree::gather(Tally ours, const std::function<void()>& meanwhile) {
    link_.stop().check();
    for (auto left = children_of(link_.position(), link_.size()).size(); left > 0; --left) {
        const Tally subtotal = await(Tag::subtotal, meanwhile);
        for (std::size_t i = 0; i < ours.size(); ++i) ours[i] += subtotal[i];
    }
    if (link_.position() != 0) link_.send(parent_of(link_.position()), Tag::subtotal, ours);
    return ours;
}

Tally TallyTree::spread(Tally words) {
    if (link_.position() != 0) words = await(Tag::total, [] {});
    for (const int child : children_of(link_.position(), link_.size()))
        link_.send(child, Tag::total, words);
    link_.flush(Tag::total);
    return words;
}

Tally TallyTree::reduce(const Reduction& work, const Share& share) {
    // The last word that comes down says what the others are.
    enum Kind : std::int64_t { question, answer };
    const auto announce = [&](Tally words, Kind kind) {
        words.push_back(kind);
        spread(std::move(words));
    };
    const Tally sum = share(work.sum);
    if (link_.position() == 0) {
        Tally words = work.solve(sum, [&](const Tally& asked) {
            announce(asked, question);
            return share(work.pass(asked));
        });
        announce(words, answer);
        return words;
    }
    for (;;) {
        Tally words = spread({});
        const bool is_answer = words.back() == answer;
        words.pop_back();
        if (is_answer) return words;
        share(work.pass(words));
    }
}

Tally TallyTree::await(Tag tag, const std::function<void()>& meanwhile) {
    for (const Backoff backoff;; backoff.pause()) {
        if (auto note = link_.receive(tag)) return std::move(note->words);
        link_.stop().check();
        meanwhile();
    }
}

}  // namespace gridmend
