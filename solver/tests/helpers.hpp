#pragma once

#include <doctest/doctest.h>

#include <cmath>
#include <string>

#include "rap/rap.hpp"
#include "trials/dice.hpp"

namespace rap::test {

inline Catalog catalog_from(const std::string& text, const CatalogOptions& options = {}) {
  return parse_catalog(text, "parts.csv", options);
}

inline Catalog instance(const std::string& name) {
  return read_catalog(std::string(RAP_INSTANCES "/") + name + ".csv");
}

inline Problem fyffe(int weight) {
  return {instance("fyffe"), {.limits = {{"cost", 130}, {"weight", weight}}}};
}

/// Throws std::bad_optional_access, which fails the test, if there is no design.
inline Solution solution_of(const Result& result) { return result.solution.value(); }
inline double reliability_of(const Result& result) {
  return solution_of(result).evaluation.reliability;
}
inline double loss_of(const Result& result) {
  return -solution_of(result).evaluation.log_reliability;
}

inline bool close(double value, double expected, double relative) {
  return value == expected ||
         std::abs(value - expected) <= relative * std::min(std::abs(value), std::abs(expected));
}

/// The message of the InputError that `action` throws.
template <typename Action>
std::string error_of(Action action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

inline void check_mentions(const std::string& text, const std::string& part) {
  INFO(text, " should mention ", part);
  CHECK(text.find(part) != std::string::npos);
}

}  // namespace rap::test
