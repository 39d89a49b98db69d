package org.cpnverify.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.Callable;
import org.cpnverify.testing.Driver;
import org.cpnverify.testing.Model;
import org.cpnverify.testing.Recording;
import org.junit.jupiter.api.Test;

class BufferTest {
  final Model queue = Model.load("BoundedQueue").with("capacity", 3);

  Driver<Buffer> driver(Callable<Buffer> factory) {
    return queue
        .drive(factory)
        .attempt("put", (buffer, step) -> buffer.offer(step.getInt("item.value")))
        .on("take", (buffer, step) -> step.expect("item.value", buffer.take()))
        .compare("#stored", Buffer::size);
  }

  @Test
  void followsTheNet() {
    assertThat(driver(() -> new Buffer(3)).check().refused().get("put")).isPositive();
  }

  /** It leaves one slot unused. */
  static final class OneTooFew extends Buffer {
    OneTooFew() {
      super(3);
    }

    @Override
    protected synchronized boolean isFull() {
      return size() + 1 >= 3;
    }
  }

  @Test
  void drivingCatchesAnOffByOne() {
    assertThatThrownBy(driver(OneTooFew::new)::check)
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll("at call 3", "The code refused put");
  }

  @Test
  void threadsGetTheItemsInOrder() {
    var buffer = new Buffer(3);
    try (Recording run = queue.record()) {
      run.threads(
          4,
          thread -> {
            for (int i = 0; i < 1000; i++) {
              int item = 4 * i + thread.index();
              if (thread.index() < 2) {
                thread.with("item.value", item).step("put", () -> buffer.put(item));
              } else {
                thread.call("take", "item.value", buffer::take);
              }
            }
          });
    }
  }

  @Test
  void followsTheProcesses() {
    Model.load("BoundedBuffer")
        .with("capacity", 3)
        .tokens("Producer", 2)
        .tokens("Consumer", 2)
        .drive(() -> new Buffer(3))
        .attempt("put", (buffer, step) -> buffer.offer(1))
        .on("take", (buffer, step) -> buffer.take())
        .compare("count", Buffer::size)
        .check();
  }
}
