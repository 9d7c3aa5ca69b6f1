#pragma once

#include <cstddef>

namespace rap {

/// Sizes past which input is refused.
inline constexpr std::size_t kMaxFileBytes = std::size_t{64} << 20;
inline constexpr std::size_t kMaxSubsystems = 200'000;
inline constexpr std::size_t kMaxOptions = 1'000;  ///< In one subsystem.
inline constexpr std::size_t kMaxComponents = 1'000'000;
inline constexpr std::size_t kMaxResources = 32;
inline constexpr std::size_t kMaxConstraints = 200;
inline constexpr int kMaxUnits = 1'000'000;  ///< In one subsystem.
inline constexpr int kMaxRequired = 1'000;

}  // namespace rap
