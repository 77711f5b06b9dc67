#include "report/html_markup.h"

#include <fmt/format.h>

#include <algorithm>

#include "frontend/diagnostic.h"
#include "frontend/wording.h"

namespace tlcv::html {

Markup::Markup(std::string_view text) {
  for (const char letter : printable(text)) {
    switch (letter) {
      case '&': html_ += "&amp;"; break;
      case '<': html_ += "&lt;"; break;
      case '>': html_ += "&gt;"; break;
      case '"': html_ += "&quot;"; break;
      default: html_ += letter;
    }
  }
}

Markup::Markup(std::initializer_list<Markup> parts) {
  for (const Markup& part : parts) *this += part;
}

Markup& Markup::operator+=(const Markup& more) {
  html_ += more.html_;
  return *this;
}

Markup Markup::lines(std::string_view text) {
  Markup result;
  for (std::size_t end = text.find('\n'); end != std::string_view::npos; end = text.find('\n')) {
    result += text.substr(0, end);
    result.html_ += '\n';
    text.remove_prefix(end + 1);
  }
  return result += text;
}

Markup element(const char* tag, const std::vector<Attribute>& attributes, const Markup& content) {
  Markup result;
  result.html_ = fmt::format("<{}", tag);
  for (const auto& [name, value] : attributes)
    result.html_ += fmt::format(" {}=\"{}\"", name, Markup::lines(value).html_);
  result.html_ += fmt::format(">{}</{}>", content.html_, tag);
  return result;
}

Markup element(const char* tag, const Markup& content) { return element(tag, {}, content); }

Markup styled(const char* tag, std::string style_class, const Markup& content) {
  return element(tag, {{"class", std::move(style_class)}}, content);
}

Markup prose(std::string_view sentence) {
  Markup result;
  while (true) {
    const auto open = sentence.find('`');
    const auto close = open == std::string_view::npos ? open : sentence.find('`', open + 1);
    if (close == std::string_view::npos) return {result, sentence};
    result += {sentence.substr(0, open), element("code", sentence.substr(open + 1, close - open - 1))};
    sentence.remove_prefix(close + 1);
  }
}

Markup verdict_badge(Verdict verdict, const Markup& label) {
  const std::string name(verdict_name(verdict));
  std::string style_class = name;
  std::ranges::replace(style_class, ' ', '-');
  return element("span", {{"class", "badge " + style_class}, {"title", name}}, label);
}

Markup claim_badge(const ClaimResult& claim, const Markup& label) {
  if (!is_vacuous(claim) && claim.open_cascade.empty()) return verdict_badge(claim.verdict, label);
  const char* style_class = is_vacuous(claim) ? "badge vacuous" : "badge conditional";
  return element("span", {{"class", style_class}, {"title", claim_standing(claim)}}, label);
}

std::string claim_standing(const ClaimResult& claim) {
  std::string text = verdict_text(claim) + (is_vacuous(claim) ? ", vacuous" : "");
  std::erase(text, '`');
  return text;
}

}  // namespace tlcv::html
