#include <boost/mpi/communicator.hpp>
#include <boost/mpi/environment.hpp>
#include <cstdlib>
#include <limits>
#include <list>
#include <mutex>
#include <stdexcept>

#include "ranks/transport.hpp"

namespace gridmend {
namespace {

namespace mpi = boost::mpi;

/// One lock guards every MPI call, so that we need only MPI_THREAD_SERIALIZED, which every
/// interconnect offers.
class MpiTransport final : public Transport {
  public:
    MpiTransport()
        : environment_(mpi::threading::serialized), rank_(world_.rank()), size_(world_.size()) {
        if (mpi::environment::thread_level() < mpi::threading::serialized) {
            throw std::runtime_error("this MPI library was built without support for threads");
        }
    }

    ~MpiTransport() override {
        try {
            close();
        } catch (const std::exception&) {
            mpi::environment::abort(EXIT_FAILURE);
        }
    }

    int rank() const override { return rank_; }
    int size() const override { return size_; }

    void send(int to, Tag tag, std::string bytes) override {
        if (bytes.size() > std::numeric_limits<int>::max()) {
            throw std::length_error("a message between ranks is larger than MPI's limit of 2 GB");
        }
        const std::lock_guard lock(mutex_);
        Outgoing& out = outgoing_.emplace_back(Outgoing{tag, std::move(bytes), {}});
        out.request = world_.isend(to, static_cast<int>(tag), out.bytes.data(),
                                   static_cast<int>(out.bytes.size()));
        if (out.request.test()) outgoing_.pop_back();
    }

    std::optional<Message> receive(Tag tag) override { return take(static_cast<int>(tag)); }

    bool sending(Tag tag) override {
        const std::lock_guard lock(mutex_);
        forget_sent();
        return std::ranges::find(outgoing_, tag, &Outgoing::tag) != outgoing_.end();
    }

  private:
    struct Outgoing {
        Tag tag;
        std::string bytes;
        mpi::request request;
    };

    std::optional<Message> take(int tag) {
        const std::lock_guard lock(mutex_);
        forget_sent();
        // A probe that finds nothing brings in what has arrived, which only the next one sees.
        auto status = world_.iprobe(mpi::any_source, tag);
        if (!status) status = world_.iprobe(mpi::any_source, tag);
        if (!status) return std::nullopt;
        const int size = status->count<char>().value();
        Message message{status->source(), std::string(size, '\0')};
        world_.recv(status->source(), status->tag(), message.bytes.data(), size);
        return message;
    }

    void forget_sent() {
        outgoing_.remove_if([](Outgoing& out) { return out.request.test().has_value(); });
    }

    /// A stop leaves messages that nobody wants. Discards them until every rank has sent its last.
    void close() {
        const Backoff backoff;
        const auto discard = [&] {
            if (!take(mpi::any_tag)) backoff.pause();
        };
        while (!outgoing_.empty()) discard();
        MPI_Request barrier = MPI_REQUEST_NULL;
        MPI_Ibarrier(world_, &barrier);
        for (int passed = 0; passed == 0; MPI_Test(&barrier, &passed, MPI_STATUS_IGNORE)) discard();
    }

    mpi::environment environment_;
    mpi::communicator world_;
    int rank_;
    int size_;
    std::mutex mutex_;
    std::list<Outgoing> outgoing_;
};

/// Whether mpirun, srun or the like started this process as one of several.
bool launched() {
    for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
        if (const char* size = std::getenv(name)) return std::string_view(size) != "1";
    }
    return std::getenv("PMIX_RANK") != nullptr || std::getenv("PMI_RANK") != nullptr;
}

}  // namespace

std::unique_ptr<Transport> join_ranks() {
    if (launched()) return std::make_unique<MpiTransport>();
    return std::move(local_ranks(1).front());
}

}  // namespace gridmend
