#pragma once

// A column of times may say how long each level lasts, how long it is exceeded, or only when.

#include "read/sheet/headings/columns.hpp"

namespace rap::input {

struct TimeColumn {
  enum class Sense {
    lasts,     ///< The user has said so.
    exceeded,  ///< The user or the heading has.
    likely_lasts,
    unknown,  ///< Its heading is one like "Time".
  };
  const Column& column;
  Sense sense;
  std::string place;  ///< Of its heading.
};

/// Takes levels whose durations are the column's numbers, and leaves them with true ones. Tells
/// whether the column is of any use.
bool settle_durations(std::vector<DemandCurve::Level>& levels, const TimeColumn& times,
                      Findings& findings);

}  // namespace rap::input
