#include "records/run_record.hpp"

#include <cmath>
#include <limits>

#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::experiment {
namespace {

/// JSON has no infinity.
Json loss_json(double loss) { return std::min(loss, std::numeric_limits<double>::max()); }

std::optional<double> loss_at(const Json& object, const char* key) {
  const std::optional<double> loss = number_at(object, key);
  return loss == std::numeric_limits<double>::max() ? std::numeric_limits<double>::infinity()
                                                    : loss;
}

/// A design that has no figures is infeasible.
Json figures_of(const Instance& instance, const GivenDesign& design,
                GivenChecker* quick = nullptr) {
  Json figures{{"feasible", false}, {"reliability", nullptr}, {"loss", nullptr}};
  try {
    const Rating rating =
        quick != nullptr ? rate(instance, design, *quick) : rate(instance, design);
    figures["feasible"] = rating.evaluation.feasible();
    figures["reliability"] = rating.evaluation.reliability;
    if (rating.evaluation.feasible()) figures["loss"] = loss_json(rating.objective.loss);
  } catch (const InputError&) {
    return figures;
  }
  return figures;
}

}  // namespace

bool RunRecord::is_finished() const {
  return !listed(" missing failed crashed hung out_of_memory ", status);
}

Answer RunRecord::answer(const Problem& problem) const {
  Answer given;
  if (!printed.counts.empty()) given.design = parse_printed(problem, printed);
  if (!claimed.empty()) given.claimed.emplace(claimed);
  return given;
}

Json run_json(const Instance& instance, const Trace& trace) {
  Json run{{"status", trace.status}, {"note", trace.note}, {"seconds", trace.seconds}};
  if (trace.least_loss) run["least_loss"] = loss_json(*trace.least_loss);
  Json progress = Json::array();
  Json figures{{"reliability", nullptr}};
  std::optional<GivenChecker> quick;
  if (trace.offers.size() > 1) quick.emplace(instance.problem);
  for (const Offer& offer : trace.offers) {
    figures =
        figures_of(instance, offer.design, &offer == &trace.offers.back() ? nullptr : &*quick);
    progress.push_back({{"seconds", offer.seconds}, {"loss", figures["loss"]}});
  }
  run.update(figures);
  if (!trace.offers.empty()) {
    const Offer& last = trace.offers.back();
    const PrintedDesign printed = to_printed(instance.problem, last.design);
    run["counts"] = printed.counts;
    run["r"] = last.r.empty() ? printed.r : last.r;
    run["claimed"] = last.claimed;
    if (last.evaluations) run["evaluations"] = *last.evaluations;
  }
  run["progress"] = std::move(progress);
  return run;
}

RunRecord parse_run_record(const Json& record) {
  RunRecord parsed;
  parsed.status = record.at("status").get<std::string>();
  parsed.time_limit = record.at("time_limit").get<double>();
  if (!record.contains("run")) {
    parsed.note = fmt::format("{}: {}", parsed.status, record.at("error").get<std::string>());
    parsed.seconds = number_at(record, "wall_seconds");
    return parsed;
  }
  const Json& run = record["run"];
  parsed.note = run.at("note").get<std::string>();
  parsed.seconds = number_at(run, "seconds");
  parsed.least_loss = loss_at(run, "least_loss");
  parsed.printed = {.counts = run.value("counts", ""), .r = run.value("r", "")};
  parsed.claimed = run.value("claimed", "");
  parsed.evaluations = number_at(run, "evaluations");
  for (const Json& step : run.at("progress"))
    parsed.progress.push_back({step.at("seconds").get<double>(), loss_at(step, "loss")});
  return parsed;
}

std::optional<GivenDesign> verify_run(const Instance& instance, const Json& record) {
  const RunRecord parsed = parse_run_record(record);
  std::optional<GivenDesign> design = parsed.answer(instance.problem).design;
  if (!design) {
    if (record.contains("run") && number_at(record["run"], "reliability"))
      reject("it records a reliability, and no design");
    return std::nullopt;
  }
  const Json figures = figures_of(instance, *design);
  for (const char* key : {"feasible", "reliability"}) {
    if (const Json& recorded = record["run"].at(key); recorded != figures[key]) {
      reject("it records {} {}, but the design has {}", key, trim(dump(recorded)),
             trim(dump(figures[key])));
    }
  }
  const std::optional<double> loss = loss_at(figures, "loss");
  if (loss && parsed.least_loss && is_clearly_less(*loss, *parsed.least_loss))
    reject("the design beats the bound");
  return design;
}

}  // namespace rap::experiment
