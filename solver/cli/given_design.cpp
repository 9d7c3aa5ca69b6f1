#include "given_design.hpp"

#include <algorithm>

#include "support/files.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::cli {
namespace {

bool has_printed_flag(const Arguments& arguments) {
  return std::ranges::any_of(std::array{"design", "counts", "n", "r"},
                             [&](const char* flag) { return arguments.has(flag); });
}

/// An operand such as '333 11 444' is the design itself, unless a file has that name.
bool is_printed_design(const std::string& operand) {
  std::error_code unreadable;
  return operand.find_first_not_of("0123456789 ,") == std::string::npos &&
         !std::filesystem::exists(operand, unreadable);
}

/// Reads the design under either numbering, from bytes that it reads once.
std::function<GivenDesign(Numbering)> design_source(const Arguments& arguments, const Host& host,
                                                    const Problem& problem) {
  const std::string& operand = arguments.operands.back();
  const bool has_operand = arguments.operands.size() > 1;
  if (has_operand && has_printed_flag(arguments))
    reject("the design is {}, so it cannot be given by flags too", quote(operand));
  if (has_operand && !is_printed_design(operand)) {
    return [&, bytes = host.read(operand)](Numbering numbering) {
      return parse_given(bytes, source_name(operand), problem, numbering);
    };
  }
  const auto flag = [&](const char* name) { return arguments.text(name).value_or(""); };
  const PrintedDesign printed{has_operand ? operand : flag("design"), flag("counts"), flag("n"),
                              flag("r")};
  return [&problem, printed](Numbering numbering) {
    try {
      return parse_printed(problem, printed, numbering);
    } catch (const InputError& error) {
      reject("the design: {}", error.what());
    }
  };
}

bool is_feasible_under(Numbering numbering, const std::function<GivenDesign(Numbering)>& source,
                       const Problem& problem) {
  try {
    return check_given(problem, source(numbering)).feasible();
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

FlagGroup printed_flags() {
  return {"A design as papers print it, in place of DESIGN",
          {{"design", "GROUPS", "for each subsystem, a digit for each unit: '333 11 444'"},
           {"counts", "COUNTS", "one for each component: '0 0 3 0 2'"},
           {"n", "COUNTS", "one for each subsystem, where each has one component: '3 2 2'"},
           {"r", "RELIABILITIES", "where those are a choice: '0.78 0.87 0.9'"},
           {"numbering", "ORDER", "of the components: catalog (default) or by-reliability"}}};
}

bool gives_design(const Arguments& arguments) {
  return arguments.operands.size() > 1 || has_printed_flag(arguments);
}

std::vector<std::string> appraise_given(const Arguments& arguments, const Host& host,
                                        const Problem& problem, Appraisal& appraisal) {
  const bool is_given = gives_design(arguments);
  if (!is_given && arguments.has("numbering")) reject("--numbering goes with a design");
  const Numbering numbering = parse_numbering(arguments.text("numbering").value_or("catalog"));
  const auto source = is_given ? design_source(arguments, host, problem) : nullptr;
  const GivenDesign given = is_given ? source(numbering) : GivenDesign{installed_design(problem)};
  appraisal.given = {given.design, check_given(problem, given), mean_times(problem, given.design),
                     given.choices};
  appraisal.is_installed = !is_given;
  appraisal.doubts = given.doubts;
  appraisal.unused_columns = given.unused_columns;
  if (!is_given || appraisal.given.evaluation.feasible()) return {};
  if (const auto unrounded = feasible_before_rounding(problem, given)) {
    appraisal.before_rounding = *unrounded;
    return {fmt::format("only the rounding of r makes it infeasible: r = {} would be feasible",
                        to_printed(problem, {given.design, *unrounded}).r)};
  }
  const bool by_catalog = numbering == Numbering::catalog;
  if (!is_feasible_under(by_catalog ? Numbering::by_reliability : Numbering::catalog, source,
                         problem))
    return {};
  return {fmt::format("the design is feasible under --numbering {}",
                      by_catalog ? "by-reliability" : "catalog")};
}

}  // namespace rap::cli
