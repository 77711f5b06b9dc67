#pragma once

#include "report/html_markup.h"
#include "simulator/replay/view.h"
#include "tactics/outcome.h"

namespace tlcv::html {

// Each gives a figure that holds the events as data. html_chart.js draws it, and declares the data's types.

Markup chart(const ExecutionView& execution);
Markup chart(const Scenario& scenario,
             const char* remark = "This is the solver's model, which need not be part of an execution.");

}  // namespace tlcv::html
