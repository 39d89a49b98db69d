package org.cpnverify.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.concurrent.Phaser;
import org.cpnverify.NetRun;
import org.cpnverify.testing.Driver;
import org.cpnverify.testing.Model;
import org.cpnverify.testing.Recording;
import org.junit.jupiter.api.Test;

class PermitsTest {
  final Model model =
      Model.load("Semaphore").with("limit", 2).tokens("idle", 4).hide("look", "retry");

  @Test
  void followsTheNet() {
    model
        .drive(() -> new Permits(2))
        .attempt("acquire", (permits, step) -> permits.tryAcquire())
        .on("release", (permits, step) -> permits.release())
        .compare("permits", Permits::available)
        .check();
  }

  @Test
  void threadsFollowTheNet() {
    var permits = new Permits(2);
    try (Recording run = model.record()) {
      run.threads(
          4,
          thread -> {
            for (int i = 0; i < 1000; i++) {
              thread.step("acquire", permits::acquire);
              thread.step("release", permits::release);
            }
          });
    }
  }

  /** It takes a permit when there are none left. */
  static final class OneTooMany extends Permits {
    OneTooMany(int limit) {
      super(limit);
    }

    @Override
    public boolean tryAcquire() {
      return free.getAndUpdate(seen -> seen >= 0 ? seen - 1 : seen) >= 0;
    }
  }

  private static <T extends Permits> Driver<T> bound(Driver<T> driver) {
    return driver
        .attempt("acquire", (permits, step) -> permits.tryAcquire())
        .on("release", (permits, step) -> permits.release())
        .compare("permits", Permits::available);
  }

  @Test
  void drivingCatchesAnOffByOne() {
    assertThatThrownBy(bound(model.drive(() -> new OneTooMany(2)))::check)
        .isInstanceOf(AssertionError.class)
        .message()
        .isEqualToIgnoringWhitespace(Manual.output("the code departs"));
  }

  /**
   * It checks and then acts. Between the two it waits for a second thread, so the race always
   * shows.
   */
  static final class CheckThenAct extends Permits {
    private final Phaser bothHaveChecked = new Phaser(2);

    CheckThenAct(int limit) {
      super(limit);
    }

    @Override
    public boolean tryAcquire() {
      boolean isFree = free.get() > 0;
      bothHaveChecked.arriveAndAwaitAdvance();
      if (isFree) {
        free.decrementAndGet();
      }
      return isFree;
    }
  }

  @Test
  void recordingCatchesARace() {
    var permits = new CheckThenAct(1);
    Recording run = model.with("limit", 1).record();
    run.threads(2, thread -> thread.attempt("acquire", permits::tryAcquire));

    // Either thread may be the second to return.
    assertThatThrownBy(run::close)
        .isInstanceOf(AssertionError.class)
        .message()
        .satisfies(
            message ->
                assertThat(message.replaceAll("thread \\d", "thread"))
                    .isEqualToIgnoringWhitespace(
                        Manual.output("no run of the net").replaceAll("thread \\d", "thread")));
  }

  @Test
  void aCounterexampleShowsWhetherTheBugIsReal() {
    Model draft = Model.load(Path.of("src/test/cpn"), "Draft");
    NetRun run = draft.counterexample("withinLimit always holds");

    Permits broken =
        draft
            .driveFrom(start -> new OneTooMany(start.getInt("limit")))
            .attempt("acquire", (permits, step) -> permits.tryAcquire())
            .on("release", (permits, step) -> permits.release())
            .replay(run);

    assertThat(broken.available()).isEqualTo(-1);
    assertThatThrownBy(
            () -> bound(draft.driveFrom(start -> new Permits(start.getInt("limit")))).replay(run))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("The code refused acquire");
  }
}
