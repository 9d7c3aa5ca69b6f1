#pragma once

// The processes below this one. Only Linux tells them.

#include <sys/types.h>

#include <cstddef>
#include <vector>

namespace rap::experiment {

/// From now on, a descendant whose parent ends becomes a child of this process, so none escapes.
void adopt_orphans();

std::vector<pid_t> descendants();

/// 0 if it has ended.
std::size_t resident_bytes(pid_t process);

}  // namespace rap::experiment
