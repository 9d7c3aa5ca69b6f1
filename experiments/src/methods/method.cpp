#include "methods/method.hpp"

#include <cmath>

#include "judge/rating.hpp"
#include "rap/error.hpp"
#include "rap/local.hpp"
#include "sets/set.hpp"
#include "support/stopwatch.hpp"
#include "support/text.hpp"

namespace rap::experiment {
namespace {

template <typename Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

class BuiltIn : public Method {
 public:
  using Method::Method;

  [[nodiscard]] bool is_outside() const override { return false; }

  [[nodiscard]] Json settings(const P6Options& p6) const override {
    return name() == "p6" ? p6_settings(p6) : Json::object();
  }

  [[nodiscard]] Trace run(const Request& request) const override {
    const Stopwatch clock;
    Trace trace{"refused"};
    try {
      const Result result = solve(request, [&](const GivenDesign& design) {
        trace.add({clock.seconds(), design});
      });
      trace.status = to_string(result.status);
      trace.least_loss = least_loss_of(request.instance.question, result);
      if (!result.solution) {
        trace.offers.clear();
        trace.note = join(result.notes, "; ");
      } else if (trace.offers.empty() ||
                 trace.offers.back().design.design != result.solution->design ||
                 !result.solution->choices.empty()) {
        trace.add({clock.seconds(), {result.solution->design, result.solution->choices}});
      }
    } catch (const InputError& error) {
      trace = {"refused", error.what()};
    }
    trace.seconds = clock.seconds();
    return trace;
  }

 private:
  [[nodiscard]] Result solve(const Request& request,
                             std::function<void(const GivenDesign&)> on_design) const {
    const Control control{request.seconds};
    if (name() == "exact") return solve_instance(request.instance, {control});
    if (name() == "local") {
      return search_locally(request.instance, {control, static_cast<std::uint64_t>(request.seed),
                                               std::move(on_design)});
    }
    if (const std::string obstacle = why_p6_cannot(request.instance); !obstacle.empty())
      throw InputError(obstacle);
    return solve_p6(request.instance.problem, request.p6);
  }
};

}  // namespace

void Trace::add(Offer offer) {
  constexpr std::size_t kAlwaysKept = 20;
  const auto period = [](const Offer& own) { return std::floor(std::log(own.seconds) / 0.02); };
  if (offers.size() > kAlwaysKept && period(offers.back()) == period(offer)) offers.pop_back();
  offers.push_back(std::move(offer));
}

std::unique_ptr<Method> built_in_method(const std::string& name) {
  return listed(" p6 exact local ", name) ? std::make_unique<BuiltIn>(name) : nullptr;
}

Json p6_settings(const P6Options& options) {
  return {{"form", to_string(options.form)},
          {"lower_bound", or_null(options.lower_bound)},
          {"epsilon", or_null(options.epsilon)},
          {"rho", or_null(options.rho)},
          {"epsilon_min", or_null(options.epsilon_min)},
          {"tangents", options.tangents},
          {"approximation", to_string(options.approximation)}};
}

}  // namespace rap::experiment
