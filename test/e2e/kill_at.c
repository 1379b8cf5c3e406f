/* Preloaded into a process, kills it at a chosen system call. KILL_AT="pwrite 7" means at the
   seventh pwrite, when half of its bytes are written. Under mpirun, KILL_RANK names the victim. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/uio.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

static int due(const char* call) {
    static atomic_long calls;
    const char* point = getenv("KILL_AT");
    const char* rank = getenv("OMPI_COMM_WORLD_RANK");
    if (rank != NULL && strcmp(rank, getenv("KILL_RANK")) != 0) return 0;
    return strncmp(point, call, strlen(call)) == 0 && ++calls == atol(point + strlen(call));
}

/* Writes to an HDF5 file are counted apart, as the call "hdf5". */
static const char* kind_of_write(int file) {
    char link[64];
    char path[4096] = "";
    snprintf(link, sizeof(link), "/proc/self/fd/%d", file);
    if (readlink(link, path, sizeof(path) - 1) < 0) abort();
    return strstr(path, "result.draft") != NULL ? "hdf5" : "pwrite";
}

ssize_t pwrite(int file, const void* bytes, size_t count, off_t offset) {
    if (!due(kind_of_write(file))) return REAL(pwrite)(file, bytes, count, offset);
    REAL(pwrite)(file, bytes, count / 2, offset);
    return raise(SIGKILL);
}

int fsync(int file) { return due("fsync") ? raise(SIGKILL) : REAL(fsync)(file); }

int rename(const char* from, const char* to) {
    return due("rename") ? raise(SIGKILL) : REAL(rename)(from, to);
}

int remove(const char* path) { return due("remove") ? raise(SIGKILL) : REAL(remove)(path); }

/* How Open MPI sends a message over TCP. */
ssize_t writev(int file, const struct iovec* parts, int count) {
    return due("writev") ? raise(SIGKILL) : REAL(writev)(file, parts, count);
}
