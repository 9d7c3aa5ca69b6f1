// A Rater keeps the GIL, as only one thread at a time may use it.

#include "rating.hpp"

#include <nanobind/ndarray.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <algorithm>

#include "rap/instance.hpp"
#include "rap/rater.hpp"
#include "support/reject.hpp"

namespace rap::cli {
namespace {

template <typename Number>
using Matrix =
    nanobind::ndarray<Number, nanobind::ndim<2>, nanobind::c_contig, nanobind::device::cpu>;

/// A design's figures, in the order in which rap/_instance.py takes them apart.
template <typename Put>
void put_figures(const Rater::Rating& rating, const Put& put) {
  put(rating.log_reliability);
  put(rating.feasible ? 1 : 0);
  put(rating.violation);
  std::ranges::for_each(rating.use, put);
  std::ranges::for_each(rating.excess, put);
}

void narrow(std::span<const std::int64_t> counts, std::vector<int>& into) {
  into.resize(counts.size());
  for (std::size_t k = 0; k < counts.size(); ++k) {
    if (counts[k] < 0 || counts[k] > kMaxUnits)
      reject("count {} is not from 0 to {}", counts[k], kMaxUnits);
    into[k] = static_cast<int>(counts[k]);
  }
}

std::vector<double> rate_one(Rater& rater, const std::vector<std::int64_t>& wide,
                             const std::vector<double>& reliabilities) {
  std::vector<int> counts;
  narrow(wide, counts);
  std::vector<double> figures;
  put_figures(rater.rate(counts, reliabilities), [&](double figure) { figures.push_back(figure); });
  return figures;
}

/// Fills a column of `figures` for each row of the other two.
void rate_many(Rater& rater, const Matrix<const std::int64_t>& designs,
               const Matrix<const double>& reliabilities, const Matrix<double>& figures) {
  const std::size_t rows = designs.shape(0);
  if (reliabilities.shape(0) != rows || figures.shape(1) != rows)
    reject("there are {} rows of counts, and {} of reliabilities", rows, reliabilities.shape(0));
  const auto row_of = [](const auto& matrix, std::size_t row) {
    return std::span(matrix.data() + row * matrix.shape(1), matrix.shape(1));
  };
  std::vector<int> counts;
  for (std::size_t row = 0; row < rows; ++row) {
    if (row % 64 == 0 && PyErr_CheckSignals() != 0) throw nanobind::python_error();
    try {
      narrow(row_of(designs, row), counts);
      std::size_t k = 0;
      put_figures(rater.rate(counts, row_of(reliabilities, row)), [&](double figure) {
        if (k < figures.shape(0)) figures(k++, row) = figure;
      });
    } catch (const InputError& error) {
      reject("design {}: {}", row, error.what());
    }
  }
}

}  // namespace

void define_rater(nanobind::module_& module) {
  using namespace nanobind::literals;
  nanobind::class_<Rater>(module, "Rater")
      .def("__init__",
           [](Rater* self, const std::string& text) {
             new (self) Rater(parse_instance(text, "<instance>").problem);
           })
      .def("rate_one", rate_one)
      .def("rate_many", rate_many, "designs"_a, "reliabilities"_a, "figures"_a.noconvert());
}

}  // namespace rap::cli
