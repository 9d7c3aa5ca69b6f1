#include <algorithm>
#include <cmath>

#include "formula/formula.hpp"
#include "problem/instance_format.hpp"
#include "problem/minimal_paths.hpp"
#include "problem/scheme_rules.hpp"
#include "rap/instance.hpp"
#include "read/files/json_tree.hpp"
#include "read/languages/component_index.hpp"
#include "support/encoding.hpp"
#include "support/files.hpp"

namespace rap {
namespace input {
namespace {

template <typename Enum, typename Names>
Enum enumerator_of(const JsonValue& value, const Names& names) {
  const auto found = std::ranges::find(names, value.text());
  if (found == names.end()) {
    value.fail(fmt::format("it must be {}",
                           join(std::vector<std::string>(names.begin(), names.end()), " or ")));
  }
  return static_cast<Enum>(found - names.begin());
}

/// For a step whose errors name no place.
template <typename Step>
auto at_value(const JsonValue& value, const Step& step) {
  try {
    return step();
  } catch (const InputError& error) {
    if (std::string_view(error.what()).starts_with(*value.source + ":")) throw;
    value.fail(error.what());
  }
}

void read_life(JsonMembers& members, Component& component) {
  const JsonValue* exposure = members.find("exposure");
  if (exposure == nullptr) return;
  Life& life = component.life.emplace(Life{exposure->real()});
  members.read("weibull_shape", life.shape, &JsonValue::real);
  members.read("repairs", life.repairs, &JsonValue::real);
  // The last digit may differ from one machine's exp() to another's.
  const Probability implied = Probability::from_exposure(life.exposure);
  const auto agree = [](double a, double b) { return std::abs(a - b) <= 1e-12 * a; };
  if (!agree(implied.works(), component.reliability.works()) ||
      !agree(implied.fails(), component.reliability.fails()))
    exposure->fail("it must be -ln of the reliability");
  component.reliability = implied;
}

void read_figure(JsonMembers& members, Component& component) {
  if (members.find("min_reliability") != nullptr || members.find("max_reliability") != nullptr) {
    component.reliability = members.at("min_reliability").probability();
    component.range = {component.reliability, members.at("max_reliability").probability()};
    if (const JsonValue* fixed = members.find("reliability"))
      fixed->fail("it must be null where there is a range to choose from");
  } else {
    component.reliability = members.at("reliability").probability();
  }
  if (const JsonValue* figure = members.find("figure"))
    component.figure = enumerator_of<Component::Figure>(*figure, instance_format::kFigures);
  members.read("failure_rate", component.failure_rate, &JsonValue::real);
  if (component.failure_rate && component.figure != Component::Figure::repair)
    members.at("failure_rate").fail("it goes with the figure 'repair'; a life has an 'exposure'");
  read_life(members, component);
}

Instance::Question read_question(JsonMembers& members, const Problem& problem) {
  using Asked = Instance::Question::Kind;
  Instance::Question question;
  const auto ask = [&](const JsonValue& value, Asked kind) {
    if (question.kind != Asked::most_reliable) value.fail("the file asks another question too");
    question.kind = kind;
  };
  if (const JsonValue* target = members.find("target")) {
    ask(*target, Asked::cheapest);
    question.target = target->probability();
  }
  if (const JsonValue* cost = members.find("failure_cost")) {
    ask(*cost, Asked::least_expected_cost);
    question.failure_cost = cost->decimal();
  }
  if (question.kind != Asked::most_reliable) {
    const JsonValue& resource = members.at("minimize");
    question.resource = resource.text();
    if (name_key(question.resource) != "units")
      at_value(resource, [&] { return problem.catalog().resource_index(question.resource); });
  } else if (const JsonValue* resource = members.find("minimize")) {
    resource->fail("it goes with 'target' or 'failure_cost'");
  }
  const JsonValue* objective = members.find("objective");
  if (objective != nullptr && enumerator_of<int>(*objective, std::array{"system", "weakest"}) == 1)
    ask(*objective, Asked::weakest);
  return question;
}

/// The paths and the blocks only repeat the text, so an edit to them alone must not pass unseen.
void require_as_in_text(JsonMembers& members, const Layout& layout) {
  constexpr std::string_view kCause = "it does not agree with the structure's text";
  if (const JsonValue* listed = members.find("minimal_paths")) {
    std::vector<std::vector<std::size_t>> paths;
    for (const JsonValue& path : listed->items()) {
      std::vector<std::size_t>& own = paths.emplace_back();
      for (const std::string& name : path.texts()) {
        own.push_back(static_cast<std::size_t>(std::ranges::find(layout.subsystems, name) -
                                               layout.subsystems.begin()));
      }
      std::ranges::sort(own);
    }
    std::ranges::sort(paths);
    if (paths != minimal_paths(layout)) listed->fail(kCause);
  }
  const JsonValue* blocks = members.find("copied_blocks");
  if (blocks == nullptr) return;
  if (blocks->items().size() != layout.copied_blocks.size()) blocks->fail(kCause);
  for (std::size_t k = 0; k < layout.copied_blocks.size(); ++k) {
    JsonMembers block(blocks->items()[k]);
    if (block.at("name").text() != layout.copied_blocks[k] ||
        block.at("min_copies").whole() != layout.least_copies[k] ||
        block.at("max_copies").whole() != layout.most_copies[k])
      blocks->items()[k].fail(kCause);
    block.finish();
  }
}

class InstanceReader {
 public:
  explicit InstanceReader(const JsonValue& root) : root_(root), members_(root) {}

  Instance read() {
    read_version();
    std::string name;
    members_.read("name", name, &JsonValue::text);
    read_settings();
    const JsonValue& subsystems = members_.at("subsystems");
    for (const JsonValue& subsystem : subsystems.items()) read_subsystem(subsystem);
    settle_mixing();
    read_rules();
    catalog_.reading = fmt::format("an instance file, with {} subsystem{}", mixings_.size(),
                                   mixings_.size() == 1 ? "" : "s");
    for (const std::string& resource : catalog_.resources)
      catalog_.columns.push_back({.heading = resource, .resources = {resource}});
    Problem problem =
        at_value(root_, [&] { return Problem(std::move(catalog_), std::move(rules_)); });
    Instance::Question question = read_question(members_, problem);
    members_.finish();
    return {std::move(name), std::move(problem), std::move(question)};
  }

 private:
  void read_version() {
    const JsonValue* version = members_.find("format_version");
    if (version == nullptr)
      root_.fail("this JSON has no 'format_version', so it is no instance file");
    if (version->whole() != instance_format::kVersion) {
      version->fail(fmt::format("this rap reads version {}, and a later one may read this file",
                                instance_format::kVersion));
    }
  }

  void read_settings() {
    members_.read("resources", catalog_.resources, &JsonValue::texts);
    names_resources_ = members_.find("resources") != nullptr;
    if (const JsonValue* formulas = members_.find("formulas")) {
      catalog_.formulas = formulas->texts();
      for (const JsonValue& formula : formulas->items())
        by_formula_.push_back(
            name_key(at_value(formula, [&] { return Formula(formula.text()).resource(); })));
    }
    members_.read("keep_installed", rules_.keep_installed, &JsonValue::boolean);
    members_.read("parts_list", catalog_.parts_list, &JsonValue::boolean);
    members_.read("time_unit", catalog_.time_unit, &JsonValue::text);
    members_.read("mission_time", catalog_.mission_time, &JsonValue::real);
    if (catalog_.mission_time == 0) members_.at("mission_time").fail("it must be above 0");
    members_.read("mission_hours", catalog_.mission_hours, &JsonValue::real);
    members_.read("unmodelled", catalog_.unmodelled_columns, &JsonValue::texts);
    members_.read("notes", catalog_.warnings, &JsonValue::texts);
    catalog_.notes = catalog_.doubts = catalog_.warnings;
    const JsonValue* levels = members_.find("demand_curve");
    if (levels == nullptr) return;
    DemandCurve& curve = catalog_.demand_curve.emplace();
    for (const JsonValue& value : levels->items()) {
      JsonMembers level(value);
      curve.levels.push_back(
          {level.at("demand").decimal(), level.at("duration").decimal(), value.place()});
      level.finish();
    }
  }

  void read_amounts(const JsonValue& amounts, Component& component) {
    if (!std::exchange(names_resources_, true)) {
      for (const JsonValue& amount : amounts.members()) catalog_.resources.push_back(amount.key);
    }
    JsonMembers members(amounts);
    for (const std::string& resource : catalog_.resources) {
      component.amounts.emplace_back();
      if (std::ranges::count(by_formula_, name_key(resource)) > 0) continue;
      if (const JsonValue* amount = members.find(resource)) {
        component.amounts.back() = amount->decimal();
        if (component.amounts.back() < 0) amount->fail("it cannot be negative");
        continue;
      }
      const std::string lack =
          fmt::format("component {} has no amount of {}", quote(component.name), quote(resource));
      if (std::ranges::count(amounts.members(), resource, &JsonValue::key) == 0) amounts.fail(lack);
      component.unknown_amounts.push_back(component.amounts.size() - 1);
      catalog_.gaps.try_emplace(resource, amounts.place() + ": " + lack);
    }
    members.finish();
  }

  void read_parameters(JsonMembers& owner, Component& component) {
    const JsonValue* parameters = owner.find("parameters");
    if (std::exchange(is_first_component_, false) && parameters != nullptr) {
      for (const JsonValue& value : parameters->members()) catalog_.parameters.push_back(value.key);
    }
    if (parameters == nullptr && catalog_.parameters.empty()) return;
    JsonMembers members(owner.at("parameters"));
    for (const std::string& name : catalog_.parameters)
      component.parameters.push_back(members.at(name).decimal());
    members.finish();
  }

  Component read_component(const JsonValue& value) {
    JsonMembers members(value);
    Component component;
    component.name = members.at("name").text();
    read_figure(members, component);
    members.read("stock", component.stock, &JsonValue::whole);
    members.read("installed", component.installed, &JsonValue::whole);
    members.read("capacity", component.capacity, &JsonValue::decimal);
    read_amounts(members.at("amounts"), component);
    read_parameters(members, component);
    members.finish();
    return component;
  }

  void read_subsystem(const JsonValue& value) {
    JsonMembers members(value);
    Subsystem& subsystem = catalog_.subsystems.emplace_back();
    subsystem.place = value.place();
    subsystem.name = members.at("name").text();
    members.read("required", subsystem.required, &JsonValue::whole);
    members.read("min_units", subsystem.min_units, &JsonValue::whole);
    if (subsystem.min_units == 0 && members_.find("structure") == nullptr)
      members.at("min_units").fail("only a structure lets a subsystem be left out");
    members.read("max_units", subsystem.max_units, &JsonValue::whole);
    mixings_.push_back(members.find("mixing"));
    if (const JsonValue* standby = members.find("standby"))
      subsystem.standby = at_value(*standby, [&] { return parse_standby(standby->text()); });
    members.read("dormancy", subsystem.dormancy, &JsonValue::decimal);
    members.read("switch", subsystem.switch_reliability, &JsonValue::probability);
    members.read("common_cause", subsystem.common_cause, &JsonValue::decimal);
    members.read("demand", subsystem.demand, &JsonValue::decimal);
    if (subsystem.demand && catalog_.demand_curve)
      members.at("demand").fail("the demand curve takes its place");
    members.read("crews", subsystem.crews, &JsonValue::whole);
    members.read("test_interval", subsystem.test_interval, &JsonValue::real);
    for (const JsonValue& component : members.at("components").items())
      subsystem.components.push_back(read_component(component));
    members.finish();
  }

  /// The file tells each subsystem's, but a problem has one rule for all whose schemes can mix.
  void settle_mixing() {
    std::optional<bool> agreed;
    for (std::size_t i = 0; i < mixings_.size(); ++i) {
      const Subsystem& subsystem = catalog_.subsystems[i];
      const bool mixes = mixings_[i] == nullptr || mixings_[i]->boolean();
      if (const std::string bar = bar_to_mixing(subsystem); !bar.empty()) {
        if (mixes && mixings_[i] != nullptr && subsystem.components.size() > 1)
          mixings_[i]->fail(fmt::format("{} has no formula for mixed components", bar));
      } else if (subsystem.components.size() == 1) {
        if (!agreed) rules_.mixing = mixes;
      } else if (agreed.value_or(mixes) == mixes) {
        agreed = rules_.mixing = mixes;
      } else {
        reject("{}: 'mixing' must be the same in all subsystems that could mix", subsystem.place);
      }
    }
  }

  [[nodiscard]] static Constraint read_constraint(const JsonValue& value,
                                                  const ComponentIndex& index) {
    JsonMembers members(value);
    Constraint constraint;
    for (const JsonValue& item : members.at("terms").items()) {
      JsonMembers term(item);
      const auto [i, j] = at_value(item, [&] {
        return index.find(term.at("subsystem").text(), term.at("component").text());
      });
      constraint.terms.push_back({i, j, term.at("coefficient").decimal()});
      term.finish();
    }
    constraint.sense = enumerator_of<Sense>(members.at("sense"), instance_format::kSenses);
    constraint.bound = members.at("bound").decimal();
    constraint.text = value.place();
    members.read("text", constraint.text, &JsonValue::text);
    members.finish();
    return constraint;
  }

  void read_rules() {
    if (const JsonValue* limits = members_.find("limits")) {
      for (const JsonValue& limit : limits->members())
        rules_.limits.push_back({limit.key, limit.decimal()});
    }
    if (const JsonValue* constraints = members_.find("constraints")) {
      const ComponentIndex index(catalog_);
      for (const JsonValue& constraint : constraints->items())
        rules_.constraints.push_back(read_constraint(constraint, index));
    }
    if (const JsonValue* structure = members_.find("structure")) {
      JsonMembers members(*structure);
      const JsonValue& text = members.at("text");
      const Structure& read = rules_.structure.emplace(
          parse_structure(text.text(), text.place() + ": the structure", catalog_));
      require_as_in_text(members, read.layout());
      members.finish();
    }
  }

  const JsonValue& root_;
  JsonMembers members_;
  Catalog catalog_;
  Rules rules_;
  bool names_resources_ = false;  // Else they are those of the first component.
  bool is_first_component_ = true;
  std::vector<std::string> by_formula_;    // The resources that have one, as name_key gives them.
  std::vector<const JsonValue*> mixings_;  // Per subsystem.
};

}  // namespace
}  // namespace input

bool is_instance_file(std::string_view bytes) {
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);
  const auto take = [&](char sign) {
    bytes.remove_prefix(std::min(bytes.find_first_not_of(" \t\r\n"), bytes.size()));
    if (!bytes.starts_with(sign)) return false;
    bytes.remove_prefix(1);
    return true;
  };
  return take('{') && take('"');
}

Instance parse_instance(std::string bytes, const std::string& source) {
  std::vector<std::string> notes;  // A wrong guess at the encoding changes only names.
  const input::JsonValue root =
      input::parse_json_tree(decode(std::move(bytes), source, notes), source);
  return input::InstanceReader(root).read();
}

Instance read_instance(const std::filesystem::path& file) {
  return parse_instance(read_file(file), source_name(file));
}

}  // namespace rap
