#pragma once

namespace gridmend {

/// Tells the process's allocator to keep freed memory for reuse. Each decision allocates a few
/// tallies of some hundred kilobytes. By default glibc returns them to the kernel, and faulting
/// them in again can take longer than the decision itself.
void keep_freed_memory();

}  // namespace gridmend
