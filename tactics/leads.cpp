#include "tactics/leads.h"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <string>

namespace tlcv {
namespace {

/// The digits at the end of a name, as in `n1`, are no number.
void add_numbers_in(const std::string& text, std::vector<std::uint64_t>& numbers) {
  const auto is_in_word = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_' || letter > 127;
  };
  for (auto word = text.begin(); (word = std::find_if(word, text.end(), is_in_word)) != text.end();) {
    const auto end = std::find_if_not(word, text.end(), is_in_word);
    std::uint64_t number = 0;
    const bool is_number = std::from_chars(&*word, &*word + (end - word), number).ec == std::errc();
    if (is_number && std::ranges::count(numbers, number) == 0) numbers.push_back(number);
    word = end;
  }
}

Lead::Request request_of(const ScenarioEvent& event, const Scenario& model) {
  const std::size_t open = event.event.find('(');
  const auto node = std::ranges::find(model.nodes, event.node);
  Lead::Request request{event.event.substr(0, open), {}, static_cast<int>(node - model.nodes.begin())};
  if (node == model.nodes.end()) request.node = 0;
  int depth = 0;
  for (std::size_t at = open; at < event.event.size(); ++at) {
    const char letter = event.event[at];
    if (letter == ')' || letter == '}') --depth;
    const bool separates = depth == 0 || (depth == 1 && letter == ',');
    if (letter == '(' || letter == '{') ++depth;
    if (!separates && (letter != ' ' || !request.arguments.back().empty())) request.arguments.back() += letter;
    if (separates && depth > 0) request.arguments.emplace_back();
  }
  std::erase(request.arguments, "");
  return request;
}

}  // namespace

Lead lead_of(const Scenario& model, const Component& component) {
  Lead lead;
  if (model.nodes.size() > 1) lead.nodes = std::min(static_cast<int>(model.nodes.size()), SearchOptions::kMaxNodes);
  for (const NamedValue& variable : model.variables) add_numbers_in(variable.value, lead.numbers);
  for (const ScenarioEvent& event : model.events) {
    add_numbers_in(event.event, lead.numbers);
    for (const NamedValue& field : event.before) add_numbers_in(field.value, lead.numbers);
    Lead::Request request = request_of(event, model);
    const auto is_named = [&](const EventSignature& signature) {
      return signature.name == request.name && signature.direction == Direction::Request;
    };
    if (std::ranges::any_of(component.interface.events, is_named)) lead.requests.push_back(std::move(request));
  }
  return lead;
}

}  // namespace tlcv
