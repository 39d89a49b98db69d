package org.cpnverify.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.cpnverify.testing.Driver;
import org.cpnverify.testing.Model;
import org.cpnverify.testing.Recording;
import org.junit.jupiter.api.Test;

class PoolTest {
  final Model model =
      Model.load("ConnectionPool")
          .with("maximum", 2)
          .tokens("idle", 4)
          .callers("idle")
          .hide("open");

  /** Connections are equal only to themselves. */
  static final class Connection {}

  Driver<Pool<Connection>> driver(int maximum) {
    return model
        .drive(() -> new Pool<>(maximum, Connection::new))
        .attempt(
            "borrow",
            (pool, step) -> {
              Connection lent = pool.borrow();
              step.expect("c", lent);
              return lent != null;
            })
        .on("giveBack", (pool, step) -> pool.giveBack(step.get("c", Connection.class)))
        .on("evict", (pool, step) -> pool.evictOldest())
        .compare("size", Pool::size);
  }

  @Test
  void followsTheNet() {
    assertThat(driver(2).check().neverTaken()).isEmpty();
  }

  @Test
  void drivingCatchesAnOffByOneEitherWay() {
    assertThatThrownBy(driver(3)::check)
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("there is no token in spare");
    assertThatThrownBy(driver(1)::check)
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("The code refused borrow");
  }

  @Test
  void threadsFollowTheNet() {
    var pool = new Pool<>(2, Connection::new);
    try (Recording run = model.record()) {
      run.threads(
          4,
          thread -> {
            for (int i = 0; i < 1000; i++) {
              Connection lent = thread.attempt("borrow", "c", pool::borrow);
              if (lent != null) {
                thread.with("c", lent).step("giveBack", () -> pool.giveBack(lent));
              }
            }
          });
    }
  }
}
