#include "tactics/instantiate/relevant_model.h"

#include <algorithm>

namespace tlcv {

void Depths::assign(Term term, int depth, const Lineage& lineage) {
  lineages_.push_back(lineage);
  lower(term, {depth, static_cast<std::uint32_t>(lineages_.size() - 1)});
}

void Depths::lower(Term term, Origin origin) {
  Origin& known = origins_[term];
  if (known.depth >= 0 && known.depth <= origin.depth) return;
  known = term->op == TermOp::Literal ? Origin{0, 0} : origin;
  for (const Term arg : term->args) lower(arg, origin);
}

void RelevantModel::reset(Model model) {
  model_ = std::move(model);
  ++stamp_;
  for (auto& list : points_) list.clear();
  for (auto& list : members_) list.clear();
  arguments_.clear();
  point_index_.clear();
  for (auto& list : reads_) list.clear();
  read_index_.clear();
  constraints_.clear();
  atoms_.clear();
  quantities_.clear();
  constants_.clear();
  equations_.clear();
  comparisons_.clear();
}

Element RelevantModel::value(Term term) {
  Slot& slot = slots_[term];
  if (slot.evaluated != stamp_) slot.value = compute(term);
  slot.evaluated = stamp_;
  return slot.value;
}

Element RelevantModel::compute(Term term) {
  const auto holds = [&](Term arg) { return value(arg) != 0; };
  switch (term->op) {
    case TermOp::Literal: return static_cast<Element>(term->number);
    case TermOp::And: return std::ranges::all_of(term->args, holds) ? 1 : 0;
    case TermOp::Or: return std::ranges::any_of(term->args, holds) ? 1 : 0;
    case TermOp::Ite: return value(term->args[holds(term->args[0]) ? 1 : 2]);
    case TermOp::Apply: {
      const std::size_t first = operands_.size();
      for (const Term arg : term->args) operands_.push_back(value(arg));
      const Element result = model_.apply(term->symbol, std::span(operands_).subspan(first));
      operands_.resize(first);
      return result;
    }
    default: return calculate(model_, term, value(term->args[0]), value(term->args.back()));
  }
}

void RelevantModel::justify(Term term) {
  if (slots_[term].relevant == stamp_) return;
  slots_[term].relevant = stamp_;
  const Element result = value(term);
  if (term->op == TermOp::Ite) {
    justify(term->args[0]);
    justify(term->args[value(term->args[0]) != 0 ? 1 : 2]);
    return;
  }
  if ((term->op == TermOp::And && result == 0) || (term->op == TermOp::Or && result != 0)) {
    Term reason = nullptr;
    for (const Term arg : term->args) {
      if (value(arg) != result) continue;
      if (is_relevant(arg->op == TermOp::Not ? arg->args[0] : arg)) return;
      if (reason == nullptr) reason = arg;
    }
    justify(reason);
    return;
  }
  for (const Term arg : term->args) justify(arg);
  record(term);
}

void RelevantModel::record(Term term) {
  const Element result = value(term);
  if (term->op == TermOp::Equal && term->args[0]->sort->name.ends_with('>')) equations_.push_back(term);
  const bool compares = term->op == TermOp::Equal || term->op == TermOp::Less;
  if (compares && (term->args[0]->sort->kind == SortKind::Nat || term->args[0]->sort->kind == SortKind::Opaque))
    comparisons_.push_back(term);
  if (term->op == TermOp::Monus && term->args[0]->args.empty() && term->args[1]->args.empty())
    constants_.push_back(term);
  const bool is_atom =
      term->op == TermOp::Apply || (term->op >= TermOp::Equal && term->args[0]->sort->kind != SortKind::Bool);
  if (values_ != nullptr && is_atom && term->sort->kind == SortKind::Bool) atoms_.push_back(term);
  if (values_ != nullptr && term->op >= TermOp::Equal && term->args[0]->sort->kind != SortKind::Bool)
    constraints_.push_back(term);
  if (term->op == TermOp::Apply) {
    if (term->sort->kind == SortKind::Position || term->sort->kind == SortKind::Nat) quantities_.push_back(term);
    if (term->args.empty() && term->symbol->role == SymbolRole::Witness) constants_.push_back(term);
    const auto first = static_cast<std::uint32_t>(arguments_.size());
    for (const Term arg : term->args) arguments_.push_back(value(arg));
    if (points_.size() <= term->symbol->id) points_.resize(2 * term->symbol->id + 1);
    std::vector<Point>& list = points_[term->symbol->id];
    const auto [known, is_new] =
        point_index_.emplace(application_key(term->symbol->id, std::span(arguments_).subspan(first)), list.size());
    if (is_new) {
      list.push_back({term, result, first});
      const SymbolRef head = values_ == nullptr ? nullptr : values_->head(term->symbol);
      if (head != nullptr &&
          read_index_.emplace(application_key(head->id, std::span(arguments_).subspan(first)), true).second) {
        if (reads_.size() <= head->id) reads_.resize(2 * head->id + 1);
        reads_[head->id].push_back(list.back());
      }
    } else if (known->second < list.size() && depths_[term] < depths_[list[known->second].term]) {
      list[known->second].term = term;
    }
  }
  if (term->sort->kind == SortKind::Bool) return;
  if (members_.size() <= term->sort->id) members_.resize(term->sort->id + 1);
  std::vector<Member>& list = members_[term->sort->id];
  const auto known = std::ranges::find(list, result, &Member::value);
  if (known == list.end()) {
    list.push_back({term, result});
  } else if (depths_[term] < depths_[known->term]) {
    known->term = term;
  }
}

}  // namespace tlcv
