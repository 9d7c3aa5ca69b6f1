#include "tally.hpp"

#include <fmt/format.h>

#include "constants/methods.hpp"

namespace rap::test {
namespace {

std::string_view name_of(Feature feature) {
  return kFeatureNames[static_cast<std::size_t>(feature)];
}

bool is_refused(Question question, std::size_t pair) {
  const auto [first, second] = pair_of(pair);
  return !refusal_of(question, {first, second}).empty();
}

/// In three columns at most.
std::string cell_text(std::uint64_t count, bool is_refusal) {
  if (is_refusal && count > 0) return "-";
  return count < 1000 ? std::to_string(count)
                      : fmt::format("{}k", std::min<std::uint64_t>(count / 1000, 99));
}

std::string table_of(const Tally& tally, Question question) {
  std::string text = fmt::format(
      "Under {}: trials in which both features change the answer (-: refused by name)\n",
      kQuestionNames[static_cast<std::size_t>(question)]);
  for (std::size_t row = 0, pair = 0; row < kFeatures; ++row) {
    text += fmt::format("{:2} {:17}", row + 1, kFeatureNames[row]);
    for (std::size_t column = 0; column < row; ++column, ++pair)
      text +=
          fmt::format("{:>4}", cell_text(tally.cell(question, pair), is_refused(question, pair)));
    text += '\n';
  }
  text += std::string(20, ' ');
  for (std::size_t column = 1; column < kFeatures; ++column) text += fmt::format("{:4}", column);
  return text + "\n\n";
}

std::string list_of(std::string_view title, const Tally::Counts& counts) {
  std::string text = fmt::format("{}\n", title);
  for (const auto& [name, count] : counts) text += fmt::format("{:10}  {}\n", count, name);
  return text + '\n';
}

}  // namespace

void Tally::add(const Tally& other) {
  for (std::size_t q = 0; q < kQuestions; ++q) {
    for (std::size_t pair = 0; pair < kPairs; ++pair) cells[q][pair] += other.cells[q][pair];
  }
  for (Counts Tally::*counts : {&Tally::methods, &Tally::notes, &Tally::others}) {
    for (const auto& [name, count] : other.*counts) (this->*counts)[name] += count;
  }
  for (Searches Tally::*searches : {&Tally::for_counts, &Tally::for_reliabilities}) {
    (this->*searches).all += (other.*searches).all;
    (this->*searches).unproved += (other.*searches).unproved;
  }
}

void Tally::reach(Question question, const Features& features, bool is_refusal) {
  for (std::size_t pair = 0; pair < kPairs; ++pair) {
    const auto [first, second] = pair_of(pair);
    if (features.has(first) && features.has(second) && is_refused(question, pair) == is_refusal)
      ++cells[static_cast<std::size_t>(question)][pair];
  }
}

std::vector<std::string> Tally::methods_below(std::uint64_t least) const {
  std::vector<std::string> rare;
  for (std::size_t m = 0; m < kMethodNames.size() && is_on_route(static_cast<Method>(m)); ++m) {
    const auto found = methods.find(std::string(kMethodNames[m]));
    if (found == methods.end() || found->second < least) rare.emplace_back(kMethodNames[m]);
  }
  return rare;
}

std::string Tally::text() const {
  std::string text;
  for (std::size_t q = 0; q < kQuestions; ++q) text += table_of(*this, static_cast<Question>(q));
  Counts all_methods = methods;
  for (const std::string& method : methods_below(1)) all_methods[method] = 0;
  return text + list_of("Methods on a route", all_methods) +
         list_of("Notes whose figures were checked", notes) + list_of("Trials", others) +
         fmt::format(
             "Unproved: {} of {} searches with fixed reliabilities, {} of {} with chosen ones\n",
             for_counts.unproved, for_counts.all, for_reliabilities.unproved,
             for_reliabilities.all);
}

std::string cell_name(Question question, std::size_t pair) {
  const auto [first, second] = pair_of(pair);
  return fmt::format("{} with {}, under {}", name_of(first), name_of(second),
                     kQuestionNames[static_cast<std::size_t>(question)]);
}

}  // namespace rap::test
