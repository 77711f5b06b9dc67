// The rules that the paper leaves to the reader, or lacks.
#include "rules/catalog_parts.h"

namespace tlcv {

std::vector<RuleInfo> added_rules() {
  return {
      {"Trans", "primitive",
       "(A ~> B) and (B ~> C) -> (A ~> C)\n"
       "(A <~ B) and (B <~ C) -> (A <~ C)",
       "Assertions become first-order formulas over positions, which are ordered as the natural numbers are.\n"
       "These two laws and the paper's other temporal lemmas follow from that order. A certificate gives this\n"
       "label to all that the sorts imply, such as that a number is not negative."},
      {"Forall", "primitive", "(forall x. A(x)) -> A(t)",
       "Each quantified formula, boxes and diamonds included, gets a symbol of its free variables. Where the\n"
       "symbol is true, so is each instance."},
      {"Exists", "primitive", "(exists x. A(x)) -> A(w)",
       "The witness w is a function of the formula and of all its free variables, the position among them. So no\n"
       "two formulas, and no two values of those variables, are made to share one."},
      {"Least", "primitive",
       "eventually A -> eventually (A and not earlier A)\n"
       "(exists n. A(n)) -> exists n. A(n) and forall k. A(k) -> n <= k",
       "Positions and numbers are well ordered, so the witness of Exists may be taken to be the least. This is\n"
       "done for one variable of each formula."},
      {"Induction", "primitive",
       "(forall k. k < n -> A(k)) -> A(n)\n"
       "---------------------------------\n"
       "A(n)",
       "For a number, or for a node in either direction, since the nodes are finitely many. A proof uses one\n"
       "such order, and then no induction over positions: two hypotheses would have no common least\n"
       "counterexample."},
      {"Lemma", "primitive",
       "A     proved\n"
       "A -> B\n"
       "------------\n"
       "B",
       "A proof may cite a conjunct that the kernel has accepted. The only others that it may cite are the\n"
       "hypotheses of InvSe', InvMSe and Induction. A certificate gives them all this label, and a report the\n"
       "lemma's name."},
      {"Lowering", "corrected",
       "A     a property of the interface of sub\n"
       "------------------------------------------------------------\n"
       "A with each event e as sub.e, always B as always (under sub -> B),\n"
       "  eventually B as eventually (under sub and B), and so for each temporal operator",
       "The positions `under sub` form an execution of the subcomponent, since a client may do all that a parent\n"
       "can. The paper guards only boxes, but a negated diamond is a box. A report names the property, as\n"
       "`sl.no_forge`.\n"
       "\n"
       "Two kinds of guard change nothing, and are left out. One stands beside an event of the interface, which\n"
       "implies it. The other is the outer one of `always eventually` and `eventually always`, strict forms\n"
       "included. These say that B holds at infinitely many of the subcomponent's positions, or at all but\n"
       "finitely many. By Idle those positions never run out, so the inner operator has the same positions ahead\n"
       "of it, but for finitely many, wherever the outer one starts it."},
      {"Until", "primitive",
       "(A until B) <-> B or (A and next (A until B)), with eventually B\n"
       "A until B, of the interface of sub, as (under sub -> A) until (under sub and B)",
       "`A until B` is a formula over positions: B holds at one from now on, and has done so by any at which A fails.\n"
       "Positions are well ordered, so A holds up to the first with B. `since` is its mirror image, and the past is\n"
       "finite. Lowering guards B as under a diamond and A as under a box, so both range over the subcomponent's\n"
       "positions. Neither is the focus of an induction."},
      {"Requires", "primitive",
       "C     a condition of the component's own interface\n"
       "each condition of sub, with its constants as bound, is proved\n"
       "------------------------------------------------------------\n"
       "C, and Lowering for sub",
       "A constant is a symbol with no arguments, and a trace is an execution only if it meets the conditions of the\n"
       "top interface. A subcomponent's constants are closed expressions over those, so the same at every node and\n"
       "time. It has the same nodes and crashes, so its positions form a legal execution of it if its conditions\n"
       "hold. Until the kernel has accepted each of them, its properties are no facts, so none can serve in\n"
       "their proofs."},
      {"Family", "primitive",
       "A     a property of the interface of the family c\n"
       "------------------------------------------------------------\n"
       "forall k. A with each event e as c[k].e, and with the guards `under c[k]` of Lowering",
       "Each member starts in some round and has a legal execution from there. Before that it has only idle\n"
       "positions, and a node that has crashed by then crashes at its start. The index is a variable of the fact,\n"
       "so every witness is a function of it, and Finite takes it for a number unless it is made of nodes and truth\n"
       "values. Idle holds of each member, and a position of a member is one of the family. A recovery belongs to\n"
       "the members that have started, so `recovers@p` lowers to `recovers@p and under c[k]`. All those of a finite\n"
       "family have, and so has one that has had an event."},
      {"Idle", "primitive", "under sub and always eventually (under sub and not self@_)",
       "The first position is idle, idle positions recur, and each belongs to every subcomponent. So a\n"
       "subcomponent's part of a trace is infinite too, even if every node crashes."},
      {"ExeOrder", "primitive", "emits a@p and later emits b@p => later (a@p and later b@p)",
       "A node's outputs wait in one first-in-first-out queue. So they run in the order of their issuers, and\n"
       "those of one handler run in the order issued, with loops ascending. The rule is about these occurrences,\n"
       "whatever other equal events there are."},
      {"Atomic", "primitive",
       "e@q and q != p and earlier emits a@p => earlier a@p\n"
       "(periodic@q or recovers@q or link.deliver(_, _)@q) and earlier emits a@p => earlier a@p",
       "A step of an execution is a cascade at one node. So while an output waits, no other node has an event, no\n"
       "periodic handler runs, no node recovers and no basic link delivers. With ExeOrder, the outputs of all nodes\n"
       "then run in the order of their issuers. A subcomponent's cascades lie inside those of its parent, so this\n"
       "holds at any depth."},
      {"Emits", "primitive", "emits e@p <-> a handler runs at p and reaches an `emit e`",
       "This defines `emits`. A proof by clauses has a predicate for it, and unfolds that only where it needs to:\n"
       "to the handlers that have such a statement, and then to the guards and arguments of one."},
      {"Minimal", "primitive",
       "for each clause C and positions u:  (each clause holds at all positions below u) -> C(u)\n"
       "-----------------------------------------------------------------------------------------\n"
       "each clause holds everywhere",
       "A clause is a conjunct with its universal quantifiers at the front, those of `always`, and of `ever` and\n"
       "`earlier` in a premise, among them. The measure of a counterexample is the multiset of its positions, each\n"
       "paired with a phase that is fixed by the clause. Pairs of numbers are well ordered, and so are finite\n"
       "multisets of them (Dershowitz and Manna, 1979): one falls when an element gives way to any number of lower\n"
       "ones. So if some clause of a group fails, one does at a least multiset, and of those one comes first in the\n"
       "group. There every clause holds at smaller multisets, and those ahead of it at equal ones. The goal may be\n"
       "split by any formulas, since one case is always that none of them holds."},
      {"Counting", "primitive",
       "size(a) + size(b) > size(Nodes) -> exists p. p in a and p in b\n"
       "size(a1) + .. + size(ak) > size(b1) + .. + size(bm) -> exists x. x is in more of the a than of the b",
       "The size of a finite set is the sum, over all elements, of 1 for each that it holds. If no element were in\n"
       "more of the first sets than of the second, the first sum could not be the larger."},
      {"Round", "primitive",
       "correct(p) and r > 0 -> eventually (periodic@p and Round == r)\n"
       "periodic@p and Round == r => r > 0 and not earlier (Round == r and (periodic@p or link.deliver(_, _)@_))\n"
       "emits e@p and Round == r => later (e@p and Round == r)",
       "A round has one periodic run at each live node, then the deliveries of the basic links. Nothing from\n"
       "another node comes inside a cascade. So an output runs in its issuer's round, and before that round's\n"
       "deliveries if its issuer did, as a periodic run does. The paper has no such rule, and a failure\n"
       "detector's accuracy needs one."},
      {"Cascade", "primitive",
       "for each cycle of events that can cause each other, over the code of the whole stack:\n"
       "  no handler that a cycle can reach raises R, and R falls on an edge of this one\n"
       "--------------------------------------------------------------------------------------\n"
       "every cascade ends",
       "Finitely many requests join a cascade, and a handler run has finitely many outputs. So by König's lemma\n"
       "an endless cascade has an endless chain of events, each issued by the one before. The chain in the end\n"
       "stays on cycles of the graph, and from some time on only handlers that those cycles reach still run.\n"
       "A basic link ends a chain, and a request from the client may raise R.\n"
       "\n"
       "The values of R cannot fall for ever, so R is in the end constant, and an edge on which it falls is no\n"
       "longer taken. Such edges are removed and the next rank may assume that R is constant, which makes the\n"
       "ranks lexicographic. R reads a node's state, or also the arguments of the chain's waiting event.\n"
       "\n"
       "The premises speak of single handler runs. They are proved of one component with all the stack's\n"
       "handlers, which gets each event from a subcomponent that promises only to forge none. Any finite part of\n"
       "an execution of the stack starts an execution of that component, with a cascade for each handler run.\n"
       "The proofs cite that promise, and no rule that needs cascades to end."},
      {"Crash", "primitive", "not correct(p) -> eventually always not e@p",
       "For every event e at once. A node that is not correct crashes at some position, and does nothing after\n"
       "it. The paper says so only of periodic events."},
      {"Finite", "primitive", "(forall p. eventually always A(p)) -> eventually always forall p. A(p)",
       "A term that varies only with nodes, truth values and the positions before a given one takes finitely\n"
       "many values, so it has a bound: a horizon if it is a position, a ceiling if it is a number. Bounds come\n"
       "in six levels. A term goes below those of level k only if it depends on level k and above through\n"
       "nothing but nodes, truth values and positions within horizon k - 1. So each level is defined by those\n"
       "before it."},
      {"Peak", "primitive", "always p.field <= b -> exists v. eventually p.field == v and always p.field <= v",
       "A number in a field or a map either has a largest value over the trace or passes every bound.\n"
       "Numbers are well ordered, so from any position on it has a least value, and if it is bounded a largest."},
      {"Descent", "derived", "p.field == v and eventually p.field < v => eventually (self@p and p.field' < p.field)",
       "By InvSe' and SEq: up to any position a value has never fallen, or a last handler run lowered it and it\n"
       "has not fallen since. Likewise for rising."},
      {"First", "derived",
       "eventually S -> S or eventually (self@p and S' and historically not S)\n"
       "where S is a flag or a membership in p's state: p.field, p.field[k], x in p.field or x in p.field[k]",
       "By Least, what is true at some position is true at a first one. Unless that is the start, S is false\n"
       "just before it, and by SEq the step between is a run at p of a handler that assigns the field. The first\n"
       "position depends on the node, the keys and the element, and on no other position. S may be false again\n"
       "later."},
      {"Types", "primitive", "always (p.field == none or p.field is some(_))",
       "The solver sees an option or an enum as flags and the arguments of all constructors. Those of a field or\n"
       "an event spell out one value of its type."},
      {"Sets", "primitive",
       "x in a + b <-> x in a or x in b\n"
       "a == b <-> forall x. (x in a <-> x in b)",
       "Likewise for `{}`, literals, ranges, `-`, `&` and filters. Sets are finite and their elements ordered, so one\n"
       "that is not empty holds its `max` and its `min`."},
      {"Images", "primitive", "y in {f(x) for x in a if c(x)} <-> exists x in a. c(x) and y == f(x)",
       "The image is a symbol of the set and of all that c and f read, and the witness is a function of those and\n"
       "of y. The image of a finite set is finite, and no larger."},
      {"Sums", "primitive",
       "x in a -> f(x) <= sum(f(y) for y in a)\n"
       "x not in a -> sum(f(y) for y in a + {x}) == sum(f(y) for y in a) + f(x)\n"
       "two sums whose addends differ at no element are equal; at just one or two, they differ by those addends\n"
       "of two sums, the larger has the larger addend at some element",
       "Let an element outside the set add 0. Then finitely many add more, and a sum is their total. The elements\n"
       "at which two sums differ are named by witnesses, which are functions of both sets and of all that the\n"
       "addends read. Likewise a sum is 0, or is its only addend above 0, or is at least two of them."},
      {"Sequences", "primitive",
       "len(a + b) == len(a) + len(b)\n"
       "i < len(a) -> (a + b)[i] == a[i]\n"
       "prefix(a, b) and prefix(b, a) -> a == b",
       "Likewise for literals and slices. Two sequences have a longest common prefix, whose length n is a symbol.\n"
       "They agree below n, differ at n if both go on, and are equal if neither does. `prefix(a, b)` says that n\n"
       "is `len(a)`, and the order is that of the items at n, with the end first. What a and b share, and b and c,\n"
       "a and c share too; and a slice from i on, put behind the first i items, gives the sequence back."},
      {"Choose", "primitive", "S != {} -> the element that `choose x in S` takes is in S",
       "The choice is a function of the position, the statement and the elements of the loops around it. A\n"
       "statement runs at most once for those, so every way to choose is such a function. Where it does not run,\n"
       "let the function give any element. Nothing else is known of it, so no choice is fair."},
      {"Loops", "primitive",
       "after `for q in S: ... m[q] := e ...`, m[k] is as the turn for k left it, or as before if k is not in S",
       "A turn assigns and reads only its own entry of m, and the elements of a set differ. So each turn does what\n"
       "it would do if it came first. The map after the loop is a function of the position, of which this is said\n"
       "only where the handler reaches the loop."},
      {"Size", "primitive",
       "size(a) + size(b) == size(a + b) + size(a & b)\n"
       "subset(a, b) -> size(a) <= size(b)",
       "With the like facts of finite sets: about no elements, one more, one fewer, a difference, a proper\n"
       "subset, two disjoint parts of a set, and a set of nodes, which holds them all exactly if it is as large as\n"
       "`Nodes`."},
      {"Maps", "primitive",
       "const(v)[k] == v\n"
       "a == b <-> forall k. a[k] == b[k]",
       "Maps are total and equal by content. An assignment changes the entry of its key and no other."},
      {"Extreme", "primitive",
       "exists p. forall q. a[p] <= a[q]\n"
       "exists p. forall q. a[p] >= a[q]",
       "For a map from nodes to numbers. There is a node and there are finitely many, so the map has a least and a\n"
       "greatest entry."},
      {"Arithmetic", "primitive",
       "x == y * (x / y) + x % y and (y > 0 -> x % y < y)\n"
       "x < z and y <= w -> x * y + y <= z * w",
       "Sums, differences, and products and quotients by a literal are exact. Of other products and quotients\n"
       "tlcv knows only a few such laws, so a true claim about them may stay unproved."},
  };
}

}  // namespace tlcv
