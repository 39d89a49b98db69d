package org.cpnverify.simulate;

import static org.cpnverify.simulate.Layout.UNKNOWN;

/**
 * A compiled term. Its value is {@link Layout#UNKNOWN} if it depends on one that is, or cannot be
 * computed exactly.
 */
abstract class CompiledTerm {
  abstract long run(Frame frame);

  /** Where the value is kept, if the term is a plain read. */
  int address(Frame frame) {
    return Frame.NOWHERE;
  }

  static final class Constant extends CompiledTerm {
    private final long value;

    Constant(long value) {
      this.value = value;
    }

    @Override
    long run(Frame frame) {
      return value;
    }
  }

  /** A global cell if {@code slot} is negative, else a field of the token in that slot. */
  static final class Cell extends CompiledTerm {
    private final int slot;
    private final int offset;

    Cell(int slot, int offset) {
      this.slot = slot;
      this.offset = offset;
    }

    @Override
    long run(Frame frame) {
      return frame.cell(address(frame));
    }

    @Override
    int address(Frame frame) {
      return slot < 0 ? offset : (int) frame.slots[slot] + offset;
    }
  }

  static final class Slot extends CompiledTerm {
    private final int slot;

    Slot(int slot) {
      this.slot = slot;
    }

    @Override
    long run(Frame frame) {
      return frame.slot(slot);
    }

    @Override
    int address(Frame frame) {
      return ~slot;
    }
  }

  /** Whether a finite cell holds one of some values. Most guards are made of these. */
  static final class Member extends CompiledTerm {
    private final Cell cell;
    private final boolean[] members;

    Member(Cell cell, boolean[] members) {
      this.cell = cell;
      this.members = members;
    }

    Member complement() {
      boolean[] others = new boolean[members.length];
      for (int value = 0; value < others.length; value++) {
        others[value] = !members[value];
      }
      return new Member(cell, others);
    }

    @Override
    long run(Frame frame) {
      long value = cell.run(frame);
      return value == UNKNOWN ? UNKNOWN : members[(int) value] ? 1 : 0;
    }
  }

  /** A conjunction if {@code decisive} is 0, and a disjunction if it is 1. */
  static final class Junction extends CompiledTerm {
    private final int decisive;
    private final CompiledTerm[] parts;

    Junction(int decisive, CompiledTerm... parts) {
      this.decisive = decisive;
      this.parts = parts;
    }

    @Override
    long run(Frame frame) {
      long result = 1L - decisive;
      for (CompiledTerm part : parts) {
        long value = part.run(frame);
        if (value == decisive) {
          return value;
        } else if (value == UNKNOWN) {
          result = UNKNOWN;
        }
      }
      return result;
    }
  }

  static final class Conditional extends CompiledTerm {
    private final CompiledTerm condition;
    private final CompiledTerm then;
    private final CompiledTerm otherwise;

    Conditional(CompiledTerm condition, CompiledTerm then, CompiledTerm otherwise) {
      this.condition = condition;
      this.then = then;
      this.otherwise = otherwise;
    }

    @Override
    long run(Frame frame) {
      long truth = condition.run(frame);
      return truth == UNKNOWN ? UNKNOWN : (truth == 1 ? then : otherwise).run(frame);
    }
  }

  /** True for the outcomes in {@code accepted}: bit 0 for less, 1 for equal and 2 for greater. */
  static final class Comparison extends CompiledTerm {
    private final int accepted;
    private final boolean required;
    private final CompiledTerm left;
    private final CompiledTerm right;

    Comparison(int accepted, CompiledTerm left, CompiledTerm right) {
      this(accepted, false, left, right);
    }

    /** With {@code required}, it is an equation without which the whole formula is false. */
    Comparison(int accepted, boolean required, CompiledTerm left, CompiledTerm right) {
      this.required = required;
      this.accepted = accepted;
      this.left = left;
      this.right = right;
    }

    @Override
    long run(Frame frame) {
      long a = left.run(frame);
      long b = right.run(frame);
      if (a == UNKNOWN || b == UNKNOWN) {
        if (required
            && (frame.fixes(left.address(frame), b) || frame.fixes(right.address(frame), a))) {
          return 1;
        }
        frame.compared(left.address(frame), b, required);
        frame.compared(right.address(frame), a, required);
        return UNKNOWN;
      }
      return (accepted >> (a < b ? 0 : a == b ? 1 : 2)) & 1;
    }
  }

  /** The value of a term that a name is compared with, which it reports to that name's values. */
  static final class Compared extends CompiledTerm {
    private final CompiledTerm term;
    private final TestValues name;

    Compared(CompiledTerm term, TestValues name) {
      this.term = term;
      this.name = name;
    }

    @Override
    long run(Frame frame) {
      long value = term.run(frame);
      name.compared(value);
      return value;
    }
  }

  /** A name of an infinite type, where it is neither compared nor a key. */
  static final class SingledOut extends CompiledTerm {
    private final TestValues name;

    SingledOut(TestValues name) {
      this.name = name;
    }

    @Override
    long run(Frame frame) {
      long value = frame.slots[name.slot];
      name.singleOut(value);
      return value;
    }
  }
}
