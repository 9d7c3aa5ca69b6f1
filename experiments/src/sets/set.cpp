#include "sets/set.hpp"

#include <algorithm>
#include <array>

#include "sets/archive.hpp"
#include "sets/known.hpp"
#include "sets/loading.hpp"
#include "sets/names.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::experiment {
namespace {

constexpr double kDefaultSeconds = 300;
constexpr auto kApproximations =
    std::to_array<std::string_view>({"tangents", "printed-tangents", "cell-floor", "cell-ceiling"});

/// Applies the setup's selections, and remembers which of their values some row had.
class Selector {
 public:
  explicit Selector(const Setup& setup) {
    for (const std::string& text : setup.selections) {
      const std::size_t equals = text.find('=');
      if (equals == std::string::npos || equals + 1 == text.size())
        reject("--select {}: write it as COLUMN=VALUE,VALUE", quote(text));
      const std::string values = text.substr(equals + 1);
      selections_.push_back(
          {lower_case(trim(text.substr(0, equals))), values, split_at(values, ',')});
    }
  }

  bool selects(const std::string& name, const Fields& cells) {
    bool selected = true;
    for (Selection& own : selections_) {
      const std::string value = own.column == "instance" ? name : cells.text_or(own.column, "");
      // A name may have a comma in it.
      if (value == own.whole) own.values = {value};
      selected &= std::ranges::count(own.values, value) > 0;
      own.met.insert(value);
    }
    return selected;
  }

  void require_all_met(const std::string& set) const {
    for (const Selection& own : selections_) {
      for (const std::string& value : own.values) {
        if (!own.met.contains(value))
          reject("--select: no row of {} has {} as its {}", set, quote(value), quote(own.column));
      }
    }
  }

 private:
  struct Selection {
    std::string column;
    std::string whole;
    std::vector<std::string> values;
    std::set<std::string> met{};
  };
  std::vector<Selection> selections_;
};

P6Options options_from(const Fields& fields, const Setup& setup) {
  const std::optional<double> epsilon = fields.number("epsilon");
  const double seconds = fields.number("time-limit").value_or(kDefaultSeconds);
  if (seconds <= 0) fields.fail("time-limit", "must be above 0");
  return {setup.form,
          fields.number("lower-bound"),
          epsilon,
          fields.number("rho"),
          fields.has("epsilon-min") ? fields.number("epsilon-min") : epsilon,
          fields.whole("tangents").value_or(P6Options().tangents),
          static_cast<Approximation>(read_choice(fields, "approximation",
                                                 {kApproximations.begin(), kApproximations.end()})),
          {setup.time_limit.value_or(seconds)}};
}

/// In a sweep, every combination of the listed epsilons and tangents, each with what it adds to a
/// case's name.
std::vector<std::pair<std::string, Fields>> parameter_choices(const Fields& settings, Shape shape) {
  std::vector<std::pair<std::string, Fields>> choices{{"", settings}};
  for (const std::string key : {"epsilon", "tangents"}) {
    if (shape != Shape::sweep || !settings.has(key)) continue;
    std::vector<std::pair<std::string, Fields>> wider;
    for (const auto& [label, fields] : choices) {
      for (const std::string& word : settings.words(key)) {
        wider.emplace_back(fmt::format("{}-{}{}", label, key.front(), word), fields);
        wider.back().second.set(key, {word, settings.where(key)});
      }
    }
    choices = std::move(wider);
  }
  return choices;
}

void require_valid_parameters(const Case& own, const Fields& settings, Shape shape) {
  if (const std::string obstacle = why_p6_cannot(own.instance); !obstacle.empty()) {
    if (shape == Shape::sweep) own.row.fail("instance", obstacle);
    return;
  }
  try {
    validate_p6(own.problem(), own.options);
  } catch (const InputError& error) {
    settings.fail("parameters", error.what());
  }
}

Group load_group(const Section& section, Set& set, Selector& selector, const Setup& setup) {
  Specification& specification = set.specification;
  const KnownOptima optima(section.settings, specification);
  Group group{section.name, section.settings, {}};
  for (const auto& [label, fields] : parameter_choices(section.settings, specification.shape)) {
    const P6Options options = options_from(fields, setup);
    for (const Listing& listing : section.rows) {
      const std::string name = listing.name + label;
      if (!selector.selects(name, listing.cells)) {
        set.left_out.insert(name);
        continue;
      }
      Case& own = group.cases.emplace_back(
          load_case(name, listing.fields, section.settings, specification));
      own.options = options;
      require_valid_parameters(own, section.settings, specification.shape);
      static_cast<void>(own.row.number(lower_case(section.settings.text_or("rival", ""))));
      own.known_optimum = optima.of(own);
      own.stored = stored_reference(own);
    }
  }
  return group;
}

Group load_networks(Set& set, Selector& selector, const Setup& setup) {
  Group group{"", set.specification.settings, {}};
  const P6Options options = options_from(group.settings, setup);
  for (Case& own : read_archive(set.specification, setup)) {
    own.options = options;
    if (selector.selects(own.name, own.row)) {
      group.cases.push_back(std::move(own));
    } else {
      set.left_out.insert(own.name);
    }
  }
  return group;
}

}  // namespace

std::vector<const Case*> Set::cases() const {
  std::vector<const Case*> all;
  for (const Group& group : groups) {
    for (const Case& own : group.cases) all.push_back(&own);
  }
  return all;
}

Set open_set(const std::string& name, const Setup& setup) {
  Set set{"", read_specification(name, setup), {}, {}};
  const Shape shape = set.specification.shape;
  set.name = set.specification.name;
  if (shape == Shape::methods) return set;
  if (setup.form == Form::literal && (shape == Shape::rrap || shape == Shape::networks))
    reject("P6 cannot express the problems of {}, so they have no literal form", set.name);
  if (setup.form == Form::literal) set.name += "-literal";
  Selector selector(setup);
  if (shape == Shape::networks) {
    set.groups.push_back(load_networks(set, selector, setup));
  } else {
    for (const Section& section : set.specification.sections)
      set.groups.push_back(load_group(section, set, selector, setup));
  }
  selector.require_all_met(set.name);
  std::set<std::string> ids;
  for (const Case* own : set.cases()) {
    if (!ids.insert(own->id).second) own->row.fail("instance", "would be run twice under one name");
  }
  if (ids.empty()) reject("--select: no row of {} meets every selection", set.name);
  return set;
}

std::string why_p6_cannot(const Instance& instance) {
  if (instance.question.kind != Instance::Question::Kind::most_reliable)
    return "P6 cannot express this question: it only maximises system reliability";
  try {
    validate_p6(instance.problem, {});
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

std::string_view to_string(Approximation approximation) {
  return kApproximations.at(static_cast<std::size_t>(approximation));
}

}  // namespace rap::experiment
