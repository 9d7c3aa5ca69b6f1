#pragma once

#include "judge.hpp"
#include "tally.hpp"

namespace rap::test {

/// Holds each figure and claim in the reply's notes to the oracle, and counts the kinds of note.
/// One with a figure of an unknown kind fails, unless it may be the reader's.
void judge_notes(const Hearing& hearing, bool may_be_of_reader, Tally& tally);

}  // namespace rap::test
