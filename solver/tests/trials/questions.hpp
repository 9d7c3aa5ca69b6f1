#pragma once

// Each question, asked of one small problem and held against all its feasible designs.

#include <map>
#include <string>

#include "random_problem.hpp"

namespace rap::test {

/// Per kind of trial, how often it had an answer to judge.
using Tally = std::map<std::string, std::uint64_t>;

/// Asks two questions, chosen at random. Throws std::logic_error at the first wrong answer, with
/// the question and the problem.
void ask_questions(Dice& dice, const Features& features, Tally& tally);

}  // namespace rap::test
