package org.cpnverify.simulate;

import static org.cpnverify.simulate.Layout.UNKNOWN;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cpnverify.model.Type;
import org.jspecify.annotations.Nullable;

/**
 * The values that compiled terms read: the cells and tables of a state, and a slot for each bound
 * name. An address is the index of a cell, the bitwise complement of a slot's, or from {@link
 * #FIRST_GUESS} on that of an entry which is still to be chosen. For the {@link ValueChooser}, the
 * frame also notes which unknown value was read first, and what it was compared with.
 */
final class Frame {
  static final int NOWHERE = Integer.MAX_VALUE;
  static final int FIRST_GUESS = 1 << 30;

  final Layout layout;
  long[] cells = new long[0];
  long @Nullable [] copies;
  @Nullable PiecewiseMap[] tables = new PiecewiseMap[0];
  Instance instance = Instance.plain();

  /**
   * For each bound name, its value or its token. The low half of a token is the first cell of its
   * row, and the high half tells the copies of a crowd apart.
   */
  long[] slots = new long[0];

  /** The entries that are being chosen. */
  long[] guesses = new long[0];

  final List<Type> guessTypes = new ArrayList<>();

  /**
   * Whether the tables hold the addresses of their entries, as they do while a start is guessed.
   */
  boolean tablesHoldAddresses;

  /** The addresses of the entries that equations have {@linkplain #fixes fixed}, in order. */
  final List<Integer> fixed = new ArrayList<>();

  int wanted = NOWHERE;
  final long[] hints = new long[8];
  int hintCount;

  /** The only value that the wanted one can have, if that is known. */
  long forced = UNKNOWN;

  /** How many values have been tried for bound names. */
  long valuesTried;

  Frame(Layout layout) {
    this.layout = layout;
  }

  void load(State state) {
    cells = state.cells();
    copies = state.copies;
    tables = state.tables;
    instance = state.instance;
  }

  void reserve(int slotCount) {
    if (slots.length < slotCount) {
      slots = Arrays.copyOf(slots, slotCount);
    }
  }

  long cell(int index) {
    long value = cells[index];
    return value == UNKNOWN ? noted(index, value) : value;
  }

  long slot(int index) {
    return noted(~index, slots[index]);
  }

  /** The entry that a value in a table stands for. */
  long entry(long held) {
    return tablesHoldAddresses ? guess((int) held) : held;
  }

  long guess(int address) {
    return noted(address, guesses[address - FIRST_GUESS]);
  }

  /** Makes room for a guess of each of the {@link #guessTypes}. */
  void startGuessing() {
    guesses = new long[guessTypes.size()];
    Arrays.fill(guesses, UNKNOWN);
    fixed.clear();
  }

  /**
   * Gives an entry that a step chooses the value which the guard requires of it, and tells whether
   * it did. So one evaluation can fill a whole table.
   */
  boolean fixes(int address, long value) {
    if (address < FIRST_GUESS
        || address == NOWHERE
        || tablesHoldAddresses
        || value == UNKNOWN
        || guessTypes.get(address - FIRST_GUESS).range().isPresent()) {
      return false;
    }
    set(address, value);
    fixed.add(address);
    wanted = wanted == address ? NOWHERE : wanted;
    return true;
  }

  private long noted(int address, long value) {
    if (value == UNKNOWN && wanted == NOWHERE) {
      wanted = address;
    }
    return value;
  }

  /** How many tokens the row that starts at this cell stands for. */
  long copies(int row) {
    return copies == null ? 1 : copies[layout.tokenOf(row)];
  }

  void set(int address, long value) {
    if (address >= FIRST_GUESS) {
      guesses[address - FIRST_GUESS] = value;
    } else if (address >= 0) {
      cells[address] = value;
    } else {
      slots[~address] = value;
    }
  }

  /** With {@code required}, the formula can be true only if the address holds the value. */
  void compared(int address, long value, boolean required) {
    if (address == wanted && address != NOWHERE && value != UNKNOWN) {
      hints[hintCount++ % hints.length] = value;
      forced = required ? value : forced;
    }
  }
}
