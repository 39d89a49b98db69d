package org.cpnverify.decide;

import java.util.ArrayList;
import java.util.List;
import org.cpnverify.smt.SmtModel;
import org.cpnverify.smt.Term;
import org.cpnverify.smt.Terms;
import org.jspecify.annotations.Nullable;

/** The token that a name stands for: the slot whose selector holds. At most one does. */
final class Pick {
  final List<Slot> slots;
  final List<Term> selectors;

  Pick(List<Slot> slots, List<Term> selectors) {
    this.slots = slots;
    this.selectors = selectors;
  }

  Term selects(Terms terms, Slot slot) {
    int at = slots.indexOf(slot);
    return at < 0 ? terms.bool(false) : selectors.get(at);
  }

  /** Whether both pick one token. */
  Term same(Terms terms, Pick other) {
    if (other == this) {
      return terms.bool(true);
    }
    TokenRelations.Tuple tuple = tuple();
    TokenRelations.Tuple otherTuple = other.tuple();
    if (tuple != null && otherTuple != null) {
      return tuple.same(terms, otherTuple);
    }
    List<Term> cases = new ArrayList<>();
    for (int i = 0; i < slots.size(); i++) {
      cases.add(terms.and(selectors.get(i), other.selects(terms, slots.get(i))));
    }
    return terms.or(cases);
  }

  private TokenRelations.@Nullable Tuple tuple() {
    return slots.size() == 1 ? slots.get(0).tuple : null;
  }

  /** The slot that the model picks, which must be one. */
  Slot in(SmtModel model) {
    for (int i = 0; i < slots.size(); i++) {
      if (model.holds(selectors.get(i))) {
        return slots.get(i);
      }
    }
    throw new IllegalStateException("the model picks no token");
  }
}
