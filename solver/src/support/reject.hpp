#pragma once

#include <fmt/format.h>

#include <utility>

#include "rap/error.hpp"

namespace rap {

template <typename... Arguments>
[[noreturn]] void reject(fmt::format_string<Arguments...> message, Arguments&&... arguments) {
  throw InputError(fmt::format(message, std::forward<Arguments>(arguments)...));
}

}  // namespace rap
