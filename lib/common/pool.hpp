#pragma once

#include <memory>
#include <mutex>
#include <vector>

namespace gridmend {

/// Lends workspaces to threads, so that a chunk of work need not allocate its own.
template <class T>
class Pool {
    struct GiveBack {
        Pool* pool;

        void operator()(T* item) const {
            const std::scoped_lock lock(pool->mutex_);
            pool->idle_.emplace_back(item);
        }
    };

  public:
    /// An idle workspace, or else a new one made from `arguments`. The pool must outlive the loan.
    template <class... Arguments>
    std::unique_ptr<T, GiveBack> borrow(const Arguments&... arguments) {
        std::unique_lock lock(mutex_);
        if (idle_.empty()) {
            lock.unlock();
            return {new T(arguments...), {this}};
        }
        T* item = idle_.back().release();
        idle_.pop_back();
        return {item, {this}};
    }

  private:
    std::mutex mutex_;
    std::vector<std::unique_ptr<T>> idle_;
};

}  // namespace gridmend
