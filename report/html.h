#pragma once

#include <string>

#include "driver/result.h"
#include "report/html_markup.h"

namespace tlcv {

/// The run as one page that needs no other file and no network.
std::string html_report(const RunResult& run);

namespace html {
/// With the style sheet and the scripts.
std::string page(const char* title, const Markup& body);
}  // namespace html

}  // namespace tlcv
